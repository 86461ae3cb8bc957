# The shape of a .tst script. The lexer has dropped blanks and comments.
@preprocessor esmodule
@{%
import { unchain } from './syntax';

// parse.ts supplies the real lexer; this tells nearley to match tokens by type.
const lexer = { has: () => true };
const link = ([before, last]) => ({ before, last });
%}
@lexer lexer

script     -> statements                {% ([chain]) => unchain(chain) %}

statements -> null                      {% () => null %}
            | statements statement      {% link %}
            | statements command %stop  {% ([before, last, keyword]) => link([{ before, last }, { kind: 'stop', keyword }]) %}

statement  -> command %terminator       {% id %}
            | %repeat %word:? body      {% ([keyword, count, body]) => ({ kind: 'repeat', keyword, count, body }) %}
            | %whileLoop operand %relation operand body
                                        {% ([keyword, left, relation, right, body]) => ({ kind: 'while', keyword, left, relation, right, body }) %}

body       -> %open script %close       {% ([, script]) => script %}

command    -> words                     {% ([chain]) => ({ kind: 'command', words: unchain(chain) }) %}

words      -> %word                     {% ([last]) => link([null, last]) %}
            | words operand             {% link %}

operand    -> %word                     {% id %}
            | %string                   {% id %}
