// The chips of project 5, on built-in parts.
import { hdl } from './gate-chips';

const CPU = `Mux16(a=instruction, b=result, sel=instruction[15], out=nextA);
Mux(a=true, b=instruction[5], sel=instruction[15], out=loadA);
ARegister(in=nextA, load=loadA, out=a, out[0..14]=addressM);
And(a=instruction[15], b=instruction[4], out=loadD);
DRegister(in=result, load=loadD, out=d);
Mux16(a=a, b=inM, sel=instruction[12], out=y);
ALU(x=d, y=y, zx=instruction[11], nx=instruction[10], zy=instruction[9], ny=instruction[8], f=instruction[7],
  no=instruction[6], out=result, out=outM, zr=zero, ng=negative);
And(a=instruction[15], b=instruction[3], out=writeM);
Mux(a=instruction[0], b=instruction[1], sel=zero, out=unlessNegative);
Mux(a=unlessNegative, b=instruction[2], sel=negative, out=holds);
And(a=instruction[15], b=holds, out=jump);
PC(in=a, load=jump, inc=true, reset=reset, out[0..14]=pc);`;

const MEMORY = `DMux(in=load, sel=address[14], a=loadRam, b=loadScreen);
RAM16K(in=in, load=loadRam, address=address[0..13], out=ram);
Screen(in=in, load=loadScreen, address=address[0..12], out=screen);
Keyboard(out=key);
Mux4Way16(a=ram, b=ram, c=screen, d=key, sel=address[13..14], out=out);`;

const COMPUTER = `ROM32K(address=pc, out=instruction);
CPU(inM=inM, instruction=instruction, reset=reset, outM=outM, writeM=writeM, addressM=addressM, pc=pc);
Memory(in=outM, load=writeM, address=addressM, out=inM);`;

export const COMPUTER_CHIPS = {
  CPU: hdl('CPU', 'inM[16], instruction[16], reset', 'outM[16], writeM, addressM[15], pc[15]', CPU),
  Memory: hdl('Memory', 'in[16], load, address[15]', 'out[16]', MEMORY),
  Computer: hdl('Computer', 'reset', '', COMPUTER),
};
