# A server that is sent requests and must grant each of them in the end.
# expect: satisfiable

let can_request = <request>true;
let granted = mu X. <true>true & [!grant]X;

can_request & [true* . request] granted
