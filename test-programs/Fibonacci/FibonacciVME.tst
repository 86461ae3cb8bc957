load,
output-file Fibonacci.out,
compare-to Fibonacci.cmp,
output-list RAM[0]%D1.6.1 RAM[8010]%D2.6.2 RAM[8011]%D2.6.2;

set sp 261,
set local 261,
repeat 20000 {
  vmstep;
}
output;
