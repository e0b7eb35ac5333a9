:- module(random_prolog_goals, [filled//2, known/3, chosen/2]).

/** <module> Random terms, and calls of builtins, for random Prolog programs

A template is a term with holes. `length(+list, -count)` may become `length([a|T], N)`.

  - `+Kind` is an input: a known variable of that type, or one of the kind's alternatives in the table below. Now and
    then it is a term of the wrong type.
  - `-Type` is an output: usually a new variable, and otherwise an input, so that the goal runs in another mode.
  - `new(Variable, Type)` is Variable, for a template that needs one output twice.

The known variables are a list of Type-Variable, the newest first. A type says only what the variable probably holds.

No goal depends on where Prolog keeps a variable. Of the terms that a goal puts in the standard order, all but one are
ground. setarg/3 changes only terms cell(Value), whose Value is never a variable.
*/

:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2]).

:- discontiguous alternative/2, positions/3.

% An alternative of weight 3 becomes three facts with consecutive keys, so that a choice costs one look-up.
term_expansion(alternatives(Kind, Weighted), [positions(Kind, First, Last)|Facts]) :-
    findall(Template, ( member(Weight-Template, Weighted), between(1, Weight, _) ), Templates),
    length(Templates, Count),
    flag(prolog_goal_alternatives, First, First + Count),
    Last is First + Count - 1,
    findall(alternative(Key, Template), ( nth0(Offset, Templates, Template), Key is First + Offset ), Facts).

%!  filled(+Template, -Term)// is det.
%
%   Term is Template with its holes filled. The state is the known variables, to which the outputs are added.

filled(Template, Term, Known0, Known) :-
    fill(Template, Known0, Term, Known, Known0).

% The list has the new variables. The inputs of a template cannot use them.
fill(Template, Known, Term) -->
    (   { \+ compound(Template) }
    ->  { Term = Template }
    ;   { Template = +Kind, atom(Kind) }
    ->  input(Kind, Known, Term)
    ;   { Template = -Type, atom(Type) }
    ->  ( { maybe(0.06) } -> input(Type, Known, Term) ; [Type-Term] )
    ;   { Template = new(Term, Type) }
    ->  [Type-Term]
    ;   { compound_name_arguments(Template, Name, Templates) },
        fill_all(Templates, Known, Terms),
        { compound_name_arguments(Term, Name, Terms) }
    ).

fill_all([], _, []) -->
    [].
fill_all([Template|Templates], Known, [Term|Terms]) -->
    fill(Template, Known, Term),
    fill_all(Templates, Known, Terms).

input(Kind, Known, Term) -->
    (   { type(Kind), maybe(0.7), known(Kind, Known, Variable) }
    ->  { Term = Variable }
    ;   { mistaken(Kind), maybe(0.03) }
    ->  fill(+any, Known, Term)
    ;   { Kind == number, maybe(0.04), known(any, Known, Variable) }
    ->  { Term = Variable }
    ;   { positions(Kind, First, Last), random_between(First, Last, Key), alternative(Key, Template) },
        fill(Template, Known, Term)
    ).

type(Kind) :-
    memberchk(Kind, [any, list, integer, number, count, numbers, text, compound, cell]).

% A number is mistaken only through a variable, because `swipl -O` refuses a clause with `a + 1` in it.
mistaken(Kind) :-
    memberchk(Kind, [list, numbers, text, compound]).

%!  known(+Type, +Known, -Variable) is semidet.
%
%   Variable is a random one of those that have Type, or a part of it as their type.

known(Type, Known, Variable) :-
    of_type(Known, Type, Variables),
    random_member(Variable, Variables).

of_type([], _, []).
of_type([Its-Variable|Known], Type, Variables) :-
    ( within(Type, Its) -> Variables = [Variable|Others] ; Variables = Others ),
    of_type(Known, Type, Others).

within(Type, Type).
within(any, _).
within(list, numbers).
within(integer, count).
within(number, count).
within(number, integer).

%!  chosen(+Weighted:list(pair), -Item) is det.
%
%   Item is a random one of the Weight-Item pairs. A weight may be 0.

chosen(Weighted, Item) :-
    total_weight(Weighted, 0, Total),
    Point is random(Total),
    item_at(Weighted, Point, Item).

total_weight([], Total, Total).
total_weight([Weight-_|Weighted], Sum0, Total) :-
    Sum is Sum0 + Weight,
    total_weight(Weighted, Sum, Total).

item_at([Weight-First|Weighted], Point, Item) :-
    ( Point < Weight -> Item = First ; Rest is Point - Weight, item_at(Weighted, Rest, Item) ).

% Terms

alternatives(count, [2-0, 3-1, 3-2, 2-3]).
alternatives(integer, [14-(+count), 1-(-1), 1-(-7), 1-100, 3-(+large)]).
alternatives(large, [ 1-2147483648, 1-72057594037927936, 1-1152921504606846975, 1-4611686018427387904,
                      2-9223372036854775807, 1-(-9223372036854775808), 2-100000000000000000000
                    ]).
alternatives(float, [3-1.0, 2-2.5, 1-0.0, 1-(-0.0), 1-(-1.5), 1-1.0e308]).
alternatives(number, [6-(+integer), 1-(+float)]).
alternatives(atom, [4-a, 3-b, 1-c, 1-f, 1-'', 1-'A b', 1-'\x3bb\']).
alternatives(text, [5-(+atom), 1-"a", 1-"text", 1-12]).
alternatives(constant, [8-(+atom), 6-0, 6-1, 3-2, 2-[], 2-(+float), 1-"a", 1-"text", 1-(+large)]).
alternatives(ground, [8-(+constant), 1-f(+ground), 1-g(+ground, +constant), 1-[+ground]]).
alternatives(compound, [4-f(+any), 3-g(+any, +any), 2-((+any)-(+any)), 1-h(+any, +any, +any), 1-[+any|+list]]).
alternatives(list, [2-[], 2-[+any], 3-[+any, +any], 3-[+any, +constant, +any], 2-[+any|+list], 2-(+numbers)]).
alternatives(numbers, [1-[], 1-[+number], 2-[+number, +integer], 3-[+count, +integer, +number], 1-[+integer|+numbers]]).
alternatives(any, [8-(+constant), 4-(+compound), 2-(+list), 1-_]).
alternatives(cell, [1-cell(+constant)]).

% What a clause's head has for an input of each type, where it is not just a variable.
alternatives(any_pattern, [5-(+constant), 3-(+compound_pattern), 2-(+list_pattern), 2-(+any)]).
alternatives(compound_pattern, [ 4-f(-any), 3-g(-any, -any), 2-((-any)-(-any)), 1-g(new(X, any), X), 1-f(+any_pattern),
                                 1-g(+any_pattern, -any), 1-h(-any, +any, _)
                               ]).
alternatives(list_pattern, [2-[], 5-[-any| -list], 1-[-any], 1-[-any, -any| -list], 2-[+any_pattern| -list]]).
alternatives(numbers_pattern, [1-[], 3-[-number| -numbers], 1-[-number, -number|_]]).

alternatives(expression,
             [ 12-(+number), 4-((+expression) + (+number)), 3-((+number) - (+expression)), 2-((+expression) * (+large)),
               3-((+expression) * 3), 2-(+quotient), 1-((+integer) // (+integer)), 2-((+integer) mod 3),
               1-(-(+number)), 1-abs(+expression), 1-min(+number, +number), 1-max(+expression, +number), 1-(+rare)
             ]).

% SWI-Prolog 9.0.4 crashes when it divides the least integer of 64 bits by -1, so no quotient has two open operands.
alternatives(quotient, [4-((+number) / (+divisor)), 1-(6 / (+number))]).
alternatives(divisor, [1-0, 1-1, 3-2, 2-3, 1-(-2), 1-(+float), 1-(+large)]).

alternatives(whole, [ 3-((+integer) + 1), 2-((+integer) - (+integer)), 2-((+whole) * 2), 1-((+integer) * (+large)),
                      1-((+integer) // 2), 1-(-(+integer)), 1-abs(+integer)
                    ]).
alternatives(rare,
             [ 1-((+integer) mod (+integer)), 1-((+integer) rem (+integer)), 1-((+integer) div (+integer)),
               1-((+integer) >> 1), 1-((+integer) << 62), 1-((+integer) /\ (+integer)), 1-((+integer) \/ 5),
               1-((+integer) xor (+integer)), 1-sign(+number), 1-truncate(+number), 1-float(+number), 1-sqrt(+number),
               1-gcd(+integer, +integer), 1-((+integer) mod 7 * (+number)), 1-(2 ** ((+integer) mod 70))
             ]).

% Goals that often fail

alternatives(test,
             [ 4-((+any) = (+any)), 3-((+any) = (+any_pattern)), 3-((+any) \= (+any)), 3-((+any) == (+any)),
               3-((+any) \== (+any)), 8-(+type_test), 8-(+comparison), 3-(+order_test), 2-memberchk(+any, +list),
               1-member(+any, +list), 1-is_list(+any), 1-stock(+any, -any), 1-fail, 1-true
             ]).
alternatives(type_test, [ 3-var(+any), 3-nonvar(+any), 2-atom(+any), 2-integer(+any), 1-number(+any), 1-float(+any),
                          2-atomic(+any), 2-compound(+any), 1-callable(+any), 1-string(+any), 2-ground(+any)
                        ]).
alternatives(comparison, [ 1-(+number < +expression), 1-(+expression > +number), 1-(+number =< +number),
                           1-(+number >= +number), 1-(+expression =:= +number), 1-(+number =\= +number)
                         ]).
alternatives(order_test, [ 1-(+any @< +ground), 1-(+ground @=< +any), 1-(+any @> +ground), 1-(+any @>= +ground),
                           1-compare(<, +ground, +any), 2-( X = +any, Y = +any, ground(X-Y), X @< Y )
                         ]).

% Goals that usually succeed

alternatives(builtin, [ 12-(+unification), 12-(+arithmetic), 12-(+inspection), 12-(+list_goal), 10-(+search),
                        6-(+sorting), 4-(+text_goal), 3-(+assignment), 3-(+other_mode), 3-(+mistake)
                      ]).
alternatives(unification, [ 3-(-any = +any), 2-(-compound = +compound), 1-(+list = -list), 1-(-numbers = +numbers),
                            1-(g(-any, +any) = g(+any, -any)), 1-(+any = +any), 1-ignore(+any = f(+any))
                          ]).
alternatives(arithmetic, [ 6-(-number is +expression), 4-(-integer is +whole), 1-(-count is (+integer) mod 4),
                           1-succ(+count, -count), 1-succ(-count, +count), 1-succ(+integer, -integer),
                           1-plus(+integer, +integer, -integer), 1-plus(+integer, -integer, +integer),
                           1-(-number is +quotient), 1-( E = +expression, -number is E )
                         ]).
alternatives(inspection, [ 2-functor(+compound, -text, -count), 1-functor(+any, -any, -count),
                           1-( N is (+integer) mod 3, functor(-any, +atom, N) ), 2-arg(1, +compound, -any),
                           1-arg(+count, +compound, -any), 2-(+compound =.. [-text| -list]), 1-(+any =.. -list),
                           1-(-any =.. [+atom|+list]), 2-copy_term(+any, -any), 2-term_variables(+any, -list)
                         ]).
alternatives(list_goal,
             [ 3-length(+list, -count), 1-( N is (+integer) mod 3, length(-list, N) ), 3-append(+list, +list, -list),
               2-reverse(+list, -list), 2-sum_list(+numbers, -number), 1-nth0(+count, [+any, +any|+list], -any),
               1-memberchk(-any, +list), 1-memberchk((+atom)-(-any), [a-(+any), b-(+any), _-(+any)]),
               1-(lists:append(+list, [+any], -list))
             ]).
alternatives(search, [ 4-member(-any, +list), 2-member(-number, +numbers), 1-between(0, 2, -count),
                       1-( N is (+integer) mod 4, between(0, N, -count) ),
                       1-between(9223372036854775806, 9223372036854775807, -integer), 2-select(-any, +list, -list),
                       1-select(+any, -list, +list), 2-append(-list, -list, +list), 1-nth0(-count, +list, -any),
                       1-arg(-count, +compound, -any), 2-stock(-text, -any), 1-stock(a, -any)
                     ]).
alternatives(sortable,
             [ 1-[], 3-[+ground, +any, +ground], 2-[+any, +constant, +constant, +ground], 1-[1, +any, 1.0, 1]
             ]).
alternatives(pairs,
             [ 3-[(+ground)-(+any), (+any)-(+any), (+constant)-(+any)], 2-[b-(+any), a-(+any), b-(+any), a-(+any)]
             ]).
alternatives(direction, [1-(@<), 1-(@=<), 1-(@>), 1-(@>=)]).
alternatives(sorting, [ 2-msort(+sortable, -list), 2-sort(+sortable, -list), 1-sort(0, +direction, +sortable, -list),
                        2-sort(1, +direction, +pairs, -list), 2-keysort(+pairs, -list), 2-compare(-text, +any, +ground),
                        1-( L = +list, ( ground(L) -> msort(L, new(S, list)) ; S = L ) ),
                        1-( L = +list, ( ground(L) -> sort(L, new(S, list)) ; S = L ) ),
                        1-( X = +any, Y = +any, ( ground(X-Y) -> compare(new(S, text), X, Y) ; S = open ) )
                      ]).
alternatives(text_goal,
             [ 3-atom_length(+text, -integer), 2-atom_codes(+text, -numbers), 1-atom_codes(-text, [0'a, 0'b]),
               2-atomic_list_concat([+text, +constant], -text), 1-atomic_list_concat([+atom, +number], '-', -text),
               1-atomic_list_concat(-list, ' ', +text)
             ]).
alternatives(assignment,
             [ 1-( new(C, cell) = +cell, setarg(1, C, +constant) ), 1-( new(C, cell) = +cell, setarg(1, C, f(+any)) ),
               1-( new(C, cell) = +cell, arg(1, C, -any), ( setarg(1, C, +ground), note(C), fail ; true ) )
             ]).
alternatives(other_mode,
             [ 2-length([+any| -list], 3), 1-once(length([+any| -list], -count)), 1-between(1, 3, +any),
               1-once(between(+count, inf, -count)), 1-memberchk(+any, [a| -list]),
               1-once(append(-list, [+any], -list)), 1-nth0(1, -list, +any), 1-once(reverse(-list, +list)),
               1-functor(+any, g, 2), 1-(+any =.. [f, -any]), 1-copy_term(g(X, X, +any), g(+any, -any, -any)),
               1-plus(-integer, +integer, +integer)
             ]).

% The error for an unknown procedure names the frame that called it. With a goal after the call, that frame is the
% program's own, whatever called the program.
alternatives(mistake,
             [ 1-functor(_, +any, 1), 1-functor(_, f, -1), 1-functor(_, _, _), 1-arg(+any, +any, _), 1-(_ =.. +any),
               1-length(+any, -1), 1-length(+list, +atom), 1-length([a|b], _), 1-succ(+any, +any), 1-succ(_, _),
               1-plus(+any, _, +any), 1-between(+any, 2, _), 1-between(1, +atom, _), 1-msort([b|+constant], _),
               1-sort([a|_], _), 1-keysort([a-1, +any], _), 1-sort(+constant, +direction, [f(a), g(b, c)], _),
               1-sort(0, +any, [b, a], _), 1-compare(+any, 1, 2), 1-atom_length(+any, +any), 1-atom_codes(_, +any),
               1-atomic_list_concat([a, +any], _), 1-nth0(+any, [a, b], _), 1-sum_list(+list, _), 1-call(_),
               1-( missing(+any), note(found) ), 2-( G = +constant, call(G, 1), note(found) ),
               3-( E = +any, _ is E + 1 ), 4-throw(ball(+any))
             ]).

% The constraints are those of prolog_run.pl.
alternatives(constraint,
             [ 3-add(+count), 2-seen(+atom), 4-watch(+any), 2-( watch(new(X, any)), X = +any ), 1-watch(-any),
               2-link(+any, +any), 1-link(-any, -any)
             ]).
