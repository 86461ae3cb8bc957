import { placeOf, type Report, type Span } from '@n2t/source';
import type { Call, ClassDeclaration, Subroutine, VariableUse } from '../syntax';
import type { Callee, CheckedClass, Variable } from './checked';
import { type CheckOptions, Context } from './context';
import { checkTypeExists, Scope } from './scope';
import { interfaceOf } from './signatures';
import { checkBody } from './statements';

/** Checks classes against each other. The result is sound only if nothing was reported as an error. */
export function checkProgram(
  declarations: readonly ClassDeclaration[],
  options: CheckOptions,
  report: Report,
): CheckedClass[] {
  const context = new Context(declarations.map(interfaceOf), options, report);
  return declarations.map((declaration) => checkClass(declaration, context));
}

function checkClass(declaration: ClassDeclaration, context: Context): CheckedClass {
  const { report } = context;
  const { text: className, span } = declaration.name;
  if (span.file.stem !== className.normalize()) {
    report.error(span, `class ${className} is in a file named ${span.file.name}`, {
      help: `rename the file to ${className}.jack, or the class to ${span.file.stem}`,
    });
  }
  const statics = new Scope('static', declaration.variables, context);
  const fields = new Scope('field', declaration.variables, context);
  const [variables, callees, localCounts] = [
    new Map<VariableUse, Variable>(),
    new Map<Call, Callee>(),
    new Map<Subroutine, number>(),
  ];
  const defined = new Map<string, Span>();

  for (const subroutine of declaration.subroutines) {
    const { kind, name, returnType } = subroutine;
    const first = defined.get(name.text);
    if (first)
      report.error(name.span, `${className}.${name.text} is defined twice`, {
        notes: [`first defined at ${placeOf(first)}`],
      });
    else defined.set(name.text, name.span);
    if (kind !== 'constructor') checkTypeExists(returnType.text, returnType.span, context);
    else if (returnType.text !== className)
      report.error(returnType.span, `a constructor of ${className} must have the type ${className}`);

    const parameters = new Scope('argument', subroutine.parameters, context, kind === 'method' ? 1 : 0);
    const locals = new Scope('local', subroutine.locals, context);
    for (const local of subroutine.locals.flatMap(({ names }) => names)) {
      if (parameters.find(local.text))
        context.frown(local.span, `${local.text} is a parameter too, and the parameter hides it`);
    }
    localCounts.set(subroutine, locals.size);
    const scopes =
      kind === 'function' ? [parameters, locals, statics] : [parameters, locals, fields, statics];
    checkBody({ className, subroutine, scopes, fields, variables, callees }, context);
  }
  return { declaration, fieldCount: fields.size, localCounts, variables, callees };
}
