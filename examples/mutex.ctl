# Two processes share a critical section, and neither starves.
# expect: satisfiable

AG !(critical1 & critical2)
& AG (trying1 -> AF critical1)
& AG (trying2 -> AF critical2)
& EF (trying1 & trying2)
