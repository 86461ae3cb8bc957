# A chip, as the Java simulator or the web IDE takes it. The lexer has dropped blanks and comments.
@preprocessor esmodule
@{%
import { unchain } from '@n2t/source';

// TokenParser supplies the real lexer; this tells nearley to match tokens by type.
const lexer = { has: () => true };
const first = ([last]) => ({ before: null, last });
const link = ([before, , last]) => ({ before, last });
const pin = (name, last, low, high) => ({ name, low, high, span: name.span.file.span(name.span.start, last.span.end) });
%}
@lexer lexer

chip        -> "CHIP" %name "{" inputs:? outputs:? body clocked:? "}"
                  {% ([, name, , inputs, outputs, body]) => ({ name, inputs: inputs ?? [], outputs: outputs ?? [], ...body() }) %}

inputs      -> "IN" pins ",":? ";"          {% ([, pins]) => unchain(pins) %}
outputs     -> "OUT" pins ",":? ";"         {% ([, pins]) => unchain(pins) %}
clocked     -> "CLOCKED" pins ",":? ";"

body        -> "PARTS" ":" parts            {% ([, , parts]) => () => ({ parts: unchain(parts) }) %}
             | "BUILTIN" %name:? ";"        {% ([keyword, name]) => () => ({ parts: [], builtIn: name ?? keyword }) %}

parts       -> null                         {% () => null %}
             | parts part                   {% ([before, last]) => ({ before, last }) %}

part        -> %name "(" connections ",":? ")" ";"
                  {% ([name, , connections]) => ({ name, connections: unchain(connections) }) %}

connections -> connection                   {% first %}
             | connections "," connection   {% link %}

connection  -> pin "=" pin                  {% ([inner, , outer]) => ({ inner, outer }) %}

pins        -> pin                          {% first %}
             | pins "," pin                 {% link %}

pin         -> %name                                    {% ([name]) => pin(name, name) %}
             | %name "[" %number "]"                    {% ([name, , low, end]) => pin(name, end, low) %}
             | %name "[" %number ".." %number "]"       {% ([name, , low, , high, end]) => pin(name, end, low, high) %}
