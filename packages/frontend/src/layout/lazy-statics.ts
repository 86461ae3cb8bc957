import type { CheckedProgram, ClassInfo, Step } from '../check/checked';
import { lineage } from '../check/hierarchy';

/** The classes whose statics are set up when they are first used, as in Java. For the others, no program could tell. */
export function lazyClasses({ classes }: CheckedProgram): Set<ClassInfo> {
  const computing = new Set(
    classes.filter(({ setUp }) => !setUp.every(setsConstant)).map(({ info }) => info),
  );
  return new Set(
    classes.map(({ info }) => info).filter((info) => lineage(info).some((each) => computing.has(each))),
  );
}

function setsConstant(step: Step): boolean {
  return step.kind === 'evaluate' && step.value.kind === 'assignment' && step.value.value.kind === 'constant';
}
