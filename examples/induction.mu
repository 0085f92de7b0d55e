# The induction axiom of PDL.
# expect: valid

p & [a*](p -> [a]p) -> [a*]p
