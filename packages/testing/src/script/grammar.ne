# The shape of a .tst script. The lexer has dropped blanks and comments.
@preprocessor esmodule
@{%
import { unchain } from '@n2t/source';

// TokenParser supplies the real lexer; this tells nearley to match tokens by type.
const lexer = { has: () => true };
const link = ([before, last]) => ({ before, last });
const command = (words) => ({ kind: 'command', words: unchain(words) });
%}
@lexer lexer

statements -> null                      {% () => null %}
            | statements statement      {% link %}
            | statements words %stop    {% ([before, words, keyword]) => link([link([before, command(words)]), { kind: 'stop', keyword }]) %}

statement  -> words %terminator         {% ([words]) => command(words) %}
            | %repeat %word:? body      {% ([keyword, count, body]) => ({ kind: 'repeat', keyword, count, body }) %}
            | %whileLoop operand %relation operand body
                                        {% ([keyword, left, relation, right, body]) => ({ kind: 'while', keyword, left, relation, right, body }) %}

body       -> %open statements %close   {% ([, chain]) => unchain(chain) %}

words      -> %word                     {% ([last]) => link([null, last]) %}
            | words operand             {% link %}

operand    -> %word                     {% id %}
            | %string                   {% id %}
