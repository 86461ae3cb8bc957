# Jack, as in figure 10.5 of the book. The lexer has dropped blanks and comments, and nodes.ts builds the tree.
@preprocessor esmodule
@{%
import { chain } from '@n2t/source';
import * as node from './nodes';

// TokenParser supplies the real lexer; this tells nearley to match tokens by type.
const lexer = { has: () => true };
const none = () => null;
const one = ([item]) => chain(null, item);
const more = (parts) => chain(parts[0], parts[parts.length - 1]);
%}
@lexer lexer

class          -> "class" %identifier "{" classVarDecs subroutineDecs "}"    {% (d) => node.classDeclaration(d[1], d[3], d[4]) %}

classVarDecs   -> null {% none %} | classVarDecs classVarDec {% more %}
classVarDec    -> storage type names ";"                                     {% (d) => node.variables(d[0].text, d[1], d[2]) %}
storage        -> "static" {% id %} | "field" {% id %}
type           -> "int" {% id %} | "char" {% id %} | "boolean" {% id %} | %identifier {% id %}
names          -> %identifier {% one %} | names "," %identifier {% more %}

subroutineDecs -> null {% none %} | subroutineDecs subroutineDec {% more %}
subroutineDec  -> kind returnType %identifier "(" parameterList ")" "{" varDecs statements "}"
                                                                             {% (d) => node.subroutine(d[0], d[1], d[2], d[4], d[7], node.block(d[8], d[9])) %}
kind           -> "constructor" {% id %} | "function" {% id %} | "method" {% id %}
returnType     -> "void" {% id %} | type {% id %}
parameterList  -> null {% none %} | parameters {% id %}
parameters     -> parameter {% one %} | parameters "," parameter {% more %}
parameter      -> type %identifier                                           {% (d) => node.variables('argument', d[0], chain(null, d[1])) %}
varDecs        -> null {% none %} | varDecs varDec {% more %}
varDec         -> "var" type names ";"                                       {% (d) => node.variables('local', d[1], d[2]) %}

statements     -> null {% none %} | statements statement {% more %}
block          -> "{" statements "}"                                         {% (d) => node.block(d[1], d[2]) %}
statement      -> "let" place "=" expression ";"                             {% (d) => node.assign(d[0], d[1], d[3]) %}
                | "if" "(" expression ")" block elsePart                     {% (d) => node.ifStatement(d[0], d[2], d[4], d[5]) %}
                | "while" "(" expression ")" block                           {% (d) => node.whileStatement(d[0], d[2], d[4]) %}
                | "do" call ";"                                              {% (d) => node.doStatement(d[0], d[1]) %}
                | "return" ";"                                               {% (d) => node.returnStatement(d[0], null) %}
                | "return" expression ";"                                    {% (d) => node.returnStatement(d[0], d[1]) %}
elsePart       -> null {% none %} | "else" block {% (d) => d[1] %}

expression     -> term                                                       {% id %}
                | expression %operator term                                  {% (d) => node.binary(d[0], d[1], d[2]) %}
term           -> %constant                                                  {% (d) => node.constant(d[0]) %}
                | place                                                      {% id %}
                | call                                                       {% id %}
                | "(" expression ")"                                         {% (d) => node.brackets(d[0], d[1], d[2]) %}
                | %unaryOperator term                                        {% (d) => node.unary(d[0], d[1]) %}
place          -> %identifier                                                {% (d) => node.variable(d[0]) %}
                | %identifier "[" expression "]"                             {% (d) => node.element(d[0], d[2], d[3]) %}
call           -> %identifier "(" expressionList ")"                         {% (d) => node.call(null, d[0], d[2], d[3]) %}
                | %identifier "." %identifier "(" expressionList ")"         {% (d) => node.call(d[0], d[2], d[4], d[5]) %}
expressionList -> null {% none %} | expressions {% id %}
expressions    -> expression {% one %} | expressions "," expression {% more %}
