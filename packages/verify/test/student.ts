// A translator as a student would write it, into which mistakes can be planted by name.

const BASES = { local: 'LCL', argument: 'ARG', this: 'THIS', that: 'THAT' };
const PUSH = '@SP A=M M=D @SP M=M+1';
const POP = '@SP AM=M-1 D=M';

/** @param style `comments`, `symbols` for none, or `bare` for none and for labels that say nothing. */
export function translateAsStudent(files, { bug = '', style = 'comments', comment = (text) => text } = {}) {
  const out = [];
  const emit = (...pieces) => out.push(...pieces.flatMap((piece) => piece.split(' ')).filter(Boolean));
  const note = (text) => style === 'comments' && out.push(`// ${text}`);
  const unless = (name, right, wrong) => (bug === name ? wrong : right);
  let [count, file, owner] = [0, '', ''];

  const call = (name, argumentCount) => {
    const back = unless('one return label', `${owner}$ret.${count++}`, `${name}$ret`);
    emit(`@${back} D=A`, PUSH);
    for (const pointer of unless(
      'save order',
      ['LCL', 'ARG', 'THIS', 'THAT'],
      ['LCL', 'ARG', 'THAT', 'THIS'],
    )) {
      note(`push ${pointer}`);
      emit(`@${pointer} D=M`, PUSH);
    }
    const distance = argumentCount + unless('ARG off by one', 5, argumentCount > 0 ? 4 : 5);
    emit(`@SP D=M @LCL M=D @${distance} D=D-A @ARG M=D`);
    note(`goto ${name}`);
    emit(`@${name} 0;JMP (${back})`);
  };
  const address = (segment, index) => {
    if (segment in BASES)
      return `@${index} D=A @${BASES[segment]} A=D+${unless('base not followed', 'M', segment === 'that' ? 'A' : 'M')}`;
    if (segment === 'static') return `@${unless('shared statics', file, 'static')}.${index}`;
    return `@${index + (segment === 'temp' ? unless('temp base', 5, 6) : 3)}`;
  };
  const compare = (operator) => {
    const id = unless('one label for comparisons', count++, '');
    const jump = { eq: 'JEQ', gt: 'JGT', lt: 'JLT' }[operator];
    emit(POP, `A=A-1 D=${unless('swapped comparison', 'M-D', 'D-M')} M=${unless('true is 1', '-1', '1')}`);
    emit(`@TRUE${id} D;${jump} @SP A=M-1 M=0 (TRUE${id})`);
  };
  const leave = () => {
    const [frame, back] = unless('temp as scratch', ['R13', 'R14'], ['R11', 'R12']);
    const saveAddress = `@${frame} D=M @5 A=D-A D=M @${back} M=D`;
    const result = `${POP} @ARG A=M M=D D=A+1 @SP M=D`;
    emit(
      `@LCL D=M @${frame} M=D`,
      ...unless('late return address', [saveAddress, result], [result, saveAddress]),
    );
    for (const pointer of unless(
      'restore order',
      ['THAT', 'THIS', 'ARG', 'LCL'],
      ['THIS', 'THAT', 'ARG', 'LCL'],
    ))
      emit(`@${frame} AM=M-1 D=M @${pointer} M=D`);
    emit(`@${back} A=M 0;JMP`);
  };
  const translate = (kind, name, number) => {
    const label = unless('unscoped labels', `${owner}$${name}`, name);
    if (kind === 'push') emit(name === 'constant' ? `@${number} D=A` : `${address(name, number)} D=M`, PUSH);
    else if (kind === 'pop') emit(address(name, number), 'D=A @R13 M=D', POP, '@R13 A=M M=D');
    else if (kind === 'neg') emit(`@SP A=M-1 M=${unless('neg is not', '-M', '!M')}`);
    else if (kind === 'not') emit('@SP A=M-1 M=!M');
    else if (['eq', 'gt', 'lt'].includes(kind)) compare(kind);
    else if (kind === 'label') emit(`(${label})`);
    else if (kind === 'goto') emit(`@${unless('goto unscoped', label, name)} 0;JMP`);
    else if (kind === 'if-goto')
      emit(
        unless('if-goto keeps its value', POP, '@SP A=M-1 D=M'),
        `@${label} D;${unless('if-goto on positive', 'JNE', 'JGT')}`,
      );
    else if (kind === 'call') call(name, number);
    else if (kind === 'return') leave();
    else if (kind === 'function') {
      emit(`(${(owner = name)})`);
      for (let local = 0; local < number; local++) {
        note('push constant 0');
        emit(unless('locals not zeroed', `D=0 ${PUSH}`, '@SP M=M+1'));
      }
    } else
      emit(
        POP,
        `A=A-1 M=${{ add: 'D+M', sub: unless('swapped sub', 'M-D', 'D-M'), and: 'D&M', or: 'D|M' }[kind]}`,
      );
  };

  if ('Sys.vm' in files || bug === 'needless bootstrap') {
    if (bug !== 'no bootstrap') emit('@256 D=A @SP M=D');
    if (bug === 'bootstrap without a call') emit('@Sys.init 0;JMP');
    else if (bug !== 'no bootstrap') call('Sys.init', 0);
  }
  // Not in name order, so that the statics are not where the VM interpreter has them.
  for (const name of Object.keys(files).sort().reverse()) {
    file = name.replace('.vm', '');
    for (const line of files[name].split('\n').filter(Boolean)) {
      const [kind, operand, number] = line.split(' ');
      note(comment(line));
      translate(kind, operand, Number(number));
    }
  }
  return style === 'bare' ? withoutNames(out.join('\n')) : out.join('\n');
}

export function withoutComments(assembly) {
  return assembly.replace(/\/\/.*/g, '');
}

export function withoutNames(assembly) {
  const names = new Map();
  return withoutComments(assembly).replace(
    /(?<=[@(])(?!(?:SP|LCL|ARG|THIS|THAT|R\d+)\b|\d|\$argumentInD)[\w.$:]+/g,
    (name) => {
      if (!names.has(name)) names.set(name, `s${names.size}`);
      return names.get(name);
    },
  );
}
