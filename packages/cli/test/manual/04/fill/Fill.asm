// A first step, which should blacken 16 pixels. The mistake: SCREEN is misspelt.
@Screen
M=-1
(END)
@END
0;JMP
