import { TOP_LEVEL } from '@n2t/translator';
import type { Site, VmInterpreter } from '@n2t/vm';
import { followFrames, type Frame, type Whereabouts } from './frame';

/** The call stack of the VM interpreter, the innermost first. */
export function framesOfVm(vm: VmInterpreter): Frame[] {
  const top = whereaboutsOf(vm.siteAt(vm.pc));
  return top ? followFrames(vm.ram, top, (returnAddress) => whereaboutsOf(vm.callBefore(returnAddress))) : [];
}

function whereaboutsOf(site: Site | undefined): Whereabouts | undefined {
  const name = site?.routine.name;
  return site && { function: name ?? TOP_LEVEL, origin: site.command.span, hasFrame: name !== undefined };
}
