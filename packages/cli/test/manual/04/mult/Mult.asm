// Computes R2 = R0 * R1. The mistake: R2 is not set to 0 first.
(LOOP)
@R1
D=M
@END
D;JEQ
@R0
D=M
@R2
M=D+M
@R1
M=M-1
@LOOP
0;JMP
(END)
@END
0;JMP
