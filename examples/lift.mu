# Requirements for a lift. Three of them cannot hold together.
# expect: unsatisfiable

let never_stuck    = [true*] <true>true;
let can_be_called  = [true*] <true* . call>true;
let serves_calls   = [true* . call] mu X. <true>true & [!open]X;
let alarm_any_time = [true*] <alarm>true;
let shut_to_move   = [true* . open . (!close)* . move] false;

never_stuck & can_be_called & serves_calls & alarm_any_time & shut_to_move
