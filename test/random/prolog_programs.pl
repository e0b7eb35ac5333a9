:- module(random_prolog_programs, [random_prolog_program/2]).

/** <module> Random Prolog programs and queries

A predicate has a signature, such as `p2(+list, -any)`, which is also the template of its calls. prolog_goals.pl
explains templates. A clause calls only earlier predicates, and its own on the tail of a list or on a smaller counter.
So a query ends, unless a mistaken mode makes it enumerate lists. The runner leaves those few queries out.

The state of the nonterminals here is the list of known variables. A scope is scope(Depth, Callees, Program). Depth
says how deeply control constructs may still nest, Callees has the signatures of the earlier predicates, and Program is
Module-Style.
*/

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, last/2, member/2, numlist/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(random), [maybe/1, random_between/3, random_member/2]).
:- use_module(choices, [conjunction/2, several/4]).
:- use_module(prolog_goals, [chosen/2, filled//2, known/3]).

%!  random_prolog_program(+Seed, -Program) is det.
%
%   Program is program(Module, Style, Clauses, Queries). Style is `constraints` if the clauses may call constraints, and
%   otherwise `plain`. A query is query(Place, Setup, Goal). Setup puts coroutines on the variables of Goal, and Place
%   says where Goal is called: `body`, `last`, `condition`, `guard`, or `prolog` for outside any rule.

random_prolog_program(Seed, program(Module, Style, Clauses, Queries)) :-
    set_random(seed(Seed)),
    atom_concat(prolog_program_, Seed, Module),
    chosen([2-plain, 1-constraints], Style),
    random_between(3, 5, Count),
    numlist(1, Count, Numbers),
    foldl(predicate(Module-Style), Numbers, Definitions, [], Callees),
    numlist(1, 8, QueryNumbers),
    maplist(query(scope(0, Callees, Module-Style)), QueryNumbers, Queries, Wrappers),
    append(Definitions, Wrappers, Groups),
    append(Groups, Clauses).

% Predicates

predicate(Program, Number, Terms, Callees, [Signature|Callees]) :-
    atom_concat(p, Number, Name),
    ( Number == 1 -> Facts = 10 ; Facts = 1 ),
    chosen([Facts-facts, 8-clauses, 3-list_loop, 2-counter_loop, 2-single_sided, 2-grammar], Kind),
    parameters(Kind, Parameters),
    Signature =.. [Name|Parameters],
    definition(Kind, scope(2, Callees, Program), Signature, Clauses),
    functor(Signature, Name, Arity),
    ( Kind == clauses, Number > 1, maybe(0.1) -> Terms = [(:- dynamic(Name/Arity))|Clauses] ; Terms = Clauses ).

parameters(grammar, [+list, -list, +list]) :-
    !.
parameters(Kind, Parameters) :-
    (   Kind == list_loop
    ->  chosen([2-[+list], 1-[+numbers]], First)
    ;   Kind == counter_loop
    ->  First = [+count]
    ;   First = []
    ),
    several(0, 2, chosen([8-(+any), 3-(+list), 3-(+integer), 1-(+number), 1-(+numbers), 2-(+compound), 1-(+cell)]), Inputs),
    chosen([2-0, 6-1, 2-2], Count),
    several(Count, Count, chosen([5-(-any), 2-(-list), 2-(-integer), 1-(-compound)]), Outputs),
    append([First, Inputs, Outputs], Parameters).

% The last clause is more general than the others, so that most calls succeed.
definition(facts, Scope, Signature, Clauses) :-
    several(2, 9, generated(fact(0.7, Signature)), Facts),
    ( maybe(0.7) -> generated(plain_clause(0, Scope, Signature), Last), append(Facts, [Last], Clauses) ; Clauses = Facts ).
definition(clauses, Scope, Signature, Clauses) :-
    several(0, 2, generated(plain_clause(0.4, Scope, Signature)), Firsts),
    generated(plain_clause(0.05, Scope, Signature), Last),
    append(Firsts, [Last], Clauses).
definition(single_sided, Scope, Signature, Clauses) :-
    several(1, 2, generated(single_sided_rule(0.5, Scope, Signature)), Firsts),
    generated(single_sided_rule(0.1, Scope, Signature), Last),
    append(Firsts, [Last], Clauses).
definition(list_loop, Scope, Signature, Clauses) :-
    loop(list, Scope, Signature, Clauses).
definition(counter_loop, Scope, Signature, Clauses) :-
    loop(counter, Scope, Signature, Clauses).
definition(grammar, Scope, Signature, [(Base --> End)|Steps]) :-
    functor(Signature, Name, _),
    Base =.. [Name, []],
    random_member(End, [[], [], [end], !]),
    several(1, 2, generated(grammar_rule(Scope, Name)), Steps).

generated(Nonterminal, Term) :-
    call(Nonterminal, Term, [], _).

fact(Patterns, Signature, Head) -->
    head(Patterns, Signature, Head, Outputs),
    foldl(output_in_head, Outputs).

plain_clause(Patterns, Scope, Signature, Clause) -->
    head(Patterns, Signature, Head, Outputs),
    neck(Patterns, Neck),
    goals(Scope, 1, 3, Goals),
    clause_with_outputs(Head, [Neck, Goals], Outputs, Clause).

% Patterns is the probability that an input is a pattern. Outputs has Type-Variable for each output.
head(Patterns, Signature, Head, Outputs) -->
    { Signature =.. [Name|Parameters] },
    head_arguments(Parameters, Patterns, Arguments, Outputs),
    { Head =.. [Name|Arguments] }.

head_arguments([], _, [], []) -->
    [].
head_arguments([Parameter|Parameters], Patterns, [Argument|Arguments], Outputs) -->
    (   { Parameter = -Type }
    ->  { Outputs = [Type-Argument|Others] }
    ;   { Parameter = +Type, Outputs = Others },
        ( { maybe(Patterns), pattern(Type, Pattern) } -> filled(Pattern, Argument) ; filled(new(Argument, Type), _) )
    ),
    head_arguments(Parameters, Patterns, Arguments, Others).

pattern(any, +any_pattern).
pattern(list, +list_pattern).
pattern(numbers, +numbers_pattern).
pattern(compound, +compound_pattern).
pattern(integer, +count).
pattern(number, +number).

% The neck is what stands between the head and the work: unifications of the head's variables, a test and a cut.
neck(Patterns, Goals) -->
    optional(Patterns / 2 + 0.05, leading_unification, First),
    optional(Patterns / 4, leading_unification, Second),
    optional(Patterns, filled(+test), Test),
    optional(Patterns, filled(!), Cut),
    { append([First, Second, Test, Cut], Goals) }.

leading_unification(Variable = Pattern, Known0, Known) :-
    ignore(known(any, Known0, Variable)),
    filled(+any_pattern, Pattern, Known0, Known).

optional(Probability, Nonterminal, Goals) -->
    ( { random_float < Probability } -> call(Nonterminal, Goal), { Goals = [Goal] } ; { Goals = [] } ).

clause_with_outputs(Head, Parts, Outputs, (Head :- Body)) -->
    (   { maybe(0.6) }
    ->  foldl(output_in_head, Outputs),
        { Last = [] }
    ;   foldl(output_in_body, Outputs, Last)
    ),
    optional(0.3, note_of_newest, Note),
    { append(Parts, First), append([First, Note, Last], Goals), conjunction(Goals, Body) }.

% Most values never reach an output, so a wrong one would go unseen without these notes.
note_of_newest(note(Variables), Known, Known) :-
    ( Known = [_-A, _-B, _-C|_] -> Variables = [A, B, C] ; pairs_values(Known, Variables) ).

output_in_head(Type-Term) -->
    result(Type, Term).

output_in_body(Type-Variable, Variable = Term) -->
    result(Type, Term).

% A result often has the newest variable in it, so that the work of the last goal shows in the answer.
result(Type, Term, Known0, Known) :-
    (   Known0 = [_-Newest|_], maybe(0.6), holder(Type, Newest, Template)
    ->  true
    ;   Template = +Type
    ),
    filled(Template, Term, Known0, Known).

holder(any, Newest, Term) :-
    random_member(Term, [Newest, f(Newest), g(+any, Newest)]).
holder(compound, Newest, Newest-(+any)).
holder(list, Newest, [Newest|+list]).

single_sided_rule(Patterns, Scope, Signature, (Left => Body)) -->
    head(Patterns, Signature, Head, Outputs),
    optional(Patterns, filled(+test), Guard),
    goals(Scope, 0, 2, Goals),
    foldl(output_in_body, Outputs, Last),
    { conjunction([Head|Guard], Left), append(Goals, Last, All), conjunction(All, Body) }.

loop(Over, Scope, Signature, Clauses) :-
    generated(loop_end(Over, Signature), End),
    generated(loop_step(Over, 0.05, Scope, Signature), Step),
    ( maybe(0.3) -> generated(loop_step(Over, 0.7, Scope, Signature), Special), Steps = [Special, Step] ; Steps = [Step] ),
    ( maybe(0.8) -> Clauses = [End|Steps] ; append(Steps, [End], Clauses) ).

loop_end(Over, Signature, Clause) -->
    { Over == list -> First = [] ; First = 0 },
    loop_head(Signature, First, Head, Outputs),
    optional(0.4, filled(!), Cut),
    clause_with_outputs(Head, [Cut], Outputs, Clause).

loop_step(Over, Patterns, scope(_, Callees, Program), Signature, Clause) -->
    { Signature =.. [Name, +Type|Parameters], Scope = scope(1, Callees, Program) },
    descent(Over, Type, First, Smaller, Descent),
    loop_head(Signature, First, Head, Outputs),
    neck(Patterns, Neck),
    goals(Scope, 0, 2, Before),
    { Template =.. [Name, Smaller|Parameters] },
    filled(Template, Recursion),
    optional(0.3, goal(Scope), After),
    clause_with_outputs(Head, [Descent, Neck, Before, [Recursion|After]], Outputs, Clause).

loop_head(Signature, First, Head, Outputs) -->
    { Signature =.. [Name, _|Parameters] },
    head_arguments(Parameters, 0, Arguments, Outputs),
    { Head =.. [Name, First|Arguments] }.

descent(list, Type, [Element|Tail], Tail, []) -->
    { Type == numbers -> Its = number ; Its = any },
    filled(new(Element, Its), _).
descent(counter, _, N, M, [N > 0, Step]) -->
    { random_member(Step, [M is N - 1, M is N - 1, succ(M, N)]) },
    filled(new(N, count), _).

grammar_rule(scope(_, Callees, Program), Name, (Head --> Body)) -->
    { Head =.. [Name, [Element|Tail]], Recursion =.. [Name, Tail] },
    filled(new(Element, any), _),
    { several(1, 2, chosen([4-terminals, 2-goal, 1-choice, 1-cut]), Kinds) },
    foldl(grammar_item(scope(1, Callees, Program)), Kinds, Items),
    { ( maybe(0.7) -> append(Items, [Recursion], All) ; All = [Recursion|Items] ), conjunction(All, Body) }.

grammar_item(Scope, Kind, Item) -->
    (   { Kind == goal }
    ->  goal(Scope, Goal),
        { Item = {Goal} }
    ;   { memberchk(Kind-Template, [terminals-[+any], choice-( {+test} -> [+any, +any] ; [] ), cut-({+test}, !)]) },
        filled(Template, Item)
    ).

% Goals

goals(Scope, Least, Most, Goals) -->
    { random_between(Least, Most, Count), length(Goals, Count) },
    foldl(goal(Scope), Goals).

body(Scope, Body) -->
    goals(Scope, 1, 2, Goals),
    { conjunction(Goals, Body) }.

goal(scope(Depth, Callees, Program), Goal) -->
    { ( Callees == [] -> Calls = 0 ; Calls = 6 ),
      ( Program = _-constraints -> Constraints = 5 ; Constraints = 0 ),
      Controls is 5 * Depth,
      chosen([12-(+builtin), 1-(+test), 3-note(+any), 2-(!), Constraints-(+constraint), Calls-call, Controls-control], Kind)
    },
    (   { Kind == call }
    ->  { random_member(Signature, Callees) },
        filled(Signature, Goal)
    ;   { Kind == control }
    ->  { Inner is Depth - 1,
          chosen([ 6-if_then_else, 5-disjunction, 2-soft_cut, 1-if_then, 2-negation, 3-enclosed, 1-forall, 4-collection,
                   3-catch, 3-closure, 4-mapping
                 ], Control)
        },
        control(Control, scope(Inner, Callees, Program), Goal)
    ;   filled(Kind, Goal)
    ).

condition(Scope, Condition) -->
    { chosen([5-test, 2-body, 2-both, 1-cut], Kind) },
    (   { Kind == test }
    ->  filled(+test, Condition)
    ;   { Kind == body }
    ->  body(Scope, Condition)
    ;   ( { maybe(0.5) } -> filled(+search, Goal) ; goal(Scope, Goal) ),
        filled(+test, Test),
        { Kind == cut -> Condition = (Goal, !, Test) ; Condition = (Goal, Test) }
    ).

control(if_then_else, Scope, (If -> Then ; Else)) -->
    branches(guarded(Scope, If), body(Scope), Then, Else).
control(soft_cut, Scope, (If *-> Then ; Else)) -->
    branches(guarded(Scope, If), body(Scope), Then, Else).
control(disjunction, Scope, (Left ; Right)) -->
    branches(body(Scope), body(Scope), Left, Right).
control(if_then, Scope, Goal) -->
    guarded(Scope, If, Then),
    { chosen([2-(If -> Then), 1-(If *-> Then)], Goal) }.
control(negation, Scope, Goal) -->
    uncertain(condition(Scope, Inner)),
    { chosen([2-(\+ Inner), 2-(\+ \+ Inner), 1-(\+ (Inner, !, fail)), 2-ignore(Inner)], Goal) }.
control(enclosed, Scope, Goal) -->
    body(Scope, Inner),
    { Scope = scope(_, _, Module-_),
      chosen([ 3-once(Inner), 2-call(Inner), 2-call((Inner, !)), 2-(G = Inner, G), 2-(Module:Inner),
               1-(M = Module, M:Inner)
             ], Goal)
    }.
control(forall, Scope, forall(Each, Action)) -->
    uncertain(( filled(+search, Each), body(Scope, Action) )).
control(collection, Scope, Goal) -->
    uncertain(( filled(+search, Search), goals(Scope, 0, 2, Goals), result(any, Found), filled(+number, Number) )),
    { conjunction([Search|Goals], Inner),
      chosen([ 5-findall(Found, G, -list), 2-findall(Found, G, -list, +list), 1-aggregate_all(count, G, -integer),
               1-aggregate_all(sum(Number), G, -number)
             ], Template)
    },
    filled(Template, Goal),
    { G = Inner }.
control(catch, Scope, catch(Inner, Catcher, Recovery)) -->
    uncertain(( body(Scope, Body), optional(0.5, filled(+mistake), Mistake) )),
    { conjunction([Body|Mistake], Inner),
      chosen([4-error(-any, _), 1-error(-any, -any), 1-error(type_error(-any, -any), _), 2-ball(-any)], Template)
    },
    uncertain(( filled(Template, Catcher), body(Scope, Recovery) )).
control(closure, scope(_, Callees, _), Goal) -->
    { random_member(Template, [+inspection, +search, +arithmetic|Callees]) },
    filled(Template, Whole),
    { Whole =.. [Name|Arguments],
      length(Arguments, Arity),
      random_between(0, Arity, Count),
      length(Given, Count),
      append(Given, Added, Arguments),
      Closure =.. [Name|Given],
      Call =.. [call, C|Added],
      ( maybe(0.6) -> C = Closure, Goal = Call ; Goal = (C = Closure, Call) )
    }.
control(mapping, Scope, Goal) -->
    { chosen([ 2-([+any]-maplist(C, +list)), 4-([+any, -any]-maplist(C, +list, -list)),
               1-([+integer, -any]-maplist(C, [+integer, +integer], -list)), 2-([+any]-include(C, +list, -list)),
               1-([+any]-exclude(C, +list, -list)), 3-([+any, +any, -any]-foldl(C, +list, +any, -any)),
               1-([+number, +number, -number]-foldl(C, +numbers, 0, -number))
             ], Parameters-Template)
    },
    closure(Scope, Parameters, Closure),
    filled(Template, Mapping),
    { maybe(0.8) -> C = Closure, Goal = Mapping ; Goal = (C = Closure, Mapping) }.

guarded(Scope, If, Then) -->
    condition(Scope, If),
    body(Scope, Then).

% Neither branch knows the variables of the other. Often both end by giving a value to the same new variable.
branches(First, Second, Left, Right, Known0, Known) :-
    call(First, Left0, Known0, LeftKnown),
    call(Second, Right0, Known0, RightKnown),
    (   maybe(0.5)
    ->  result(any, LeftValue, LeftKnown, _),
        result(any, RightValue, RightKnown, _),
        Left = (Left0, Result = LeftValue),
        Right = (Right0, Result = RightValue),
        Known = [any-Result|Known0]
    ;   Left-Right = Left0-Right0,
        random_member(Either, [LeftKnown, RightKnown]),
        with_newest(Either, Known0, Known)
    ).

% The variables that Nonterminal makes may be unbound afterwards. Only the newest stays known, and loses its type.
uncertain(Nonterminal, Known0, Known) :-
    steps(Nonterminal, Known0, Inner),
    with_newest(Inner, Known0, Known).

steps(Nonterminal) -->
    ( { Nonterminal = (First, Rest) } -> steps(First), steps(Rest) ; call(Nonterminal) ).

with_newest(Inner, Known0, Known) :-
    ( Inner \== Known0, Inner = [_-Newest|_] -> Known = [any-Newest|Known0] ; Known = Known0 ).

% Closure lacks arguments for Parameters. It is an earlier predicate whose signature ends like that, or else a lambda.
closure(Scope, Parameters, Closure, Known0, Known) :-
    Scope = scope(_, Callees, _),
    findall(Template, ( member(Signature, Callees), shortened(Signature, Parameters, Template) ), Templates),
    (   random_member(Template, Templates)
    ->  filled(Template, Closure, Known0, Known)
    ;   Known = Known0,
        (   maybe(0.4), known(any, Known0, Free)
        ->  lambda(Scope, Parameters, Arguments, Body, [any-Free], _),
            Closure = {Free}/Arguments>>Body
        ;   lambda(Scope, Parameters, Arguments, Body, [], _),
            Closure = Arguments>>Body
        )
    ).

shortened(Signature, Parameters, Template) :-
    Signature =.. [Name|All],
    append(Given, Last, All),
    maplist(fits, Parameters, Last),
    Template =.. [Name|Given].

fits(+Type, +Its) :-
    memberchk(Its, [Type, any]).
fits(-_, -_).

lambda(Scope, Parameters, Arguments, Body) -->
    head_arguments(Parameters, 0, Arguments, Outputs),
    ( { Outputs == [] } -> condition(Scope, Goal) ; goal(Scope, Goal) ),
    foldl(output_in_body, Outputs, Last),
    { conjunction([Goal|Last], Body) }.

% Queries

% Two variables are shared by the arguments. A wrapper is a clause that makes the arguments, in place of the query.
query(Scope, Number, query(Place, Setup, Goal), Wrappers) :-
    Scope = scope(_, Callees, _-Style),
    Callees = [Newest|_],
    random_member(Signature, [Newest, Newest|Callees]),
    Signature =.. [Name|Usual],
    maplist(query_parameter, Usual, Parameters),
    Template =.. [Name|Parameters],
    Shared = [any-X, any-Y],
    (   maybe(0.35)
    ->  optional(0.5, filled(+builtin), Before, Shared, Known0),
        filled(Template, Call, Known0, Known),
        pairs_values(Known, Variables),
        atom_concat(q, Number, Wrapper),
        Goal =.. [Wrapper, X, Y, Result],
        append(Before, [Call, Result = Variables], Goals),
        conjunction(Goals, Body),
        copy_term([(Goal :- Body)], Wrappers)
    ;   filled(Template, Goal, Shared, _),
        Wrappers = []
    ),
    place(Style, Goal, Place),
    term_variables(Goal, Open),
    ( Open \== [], maybe(0.35) -> several(1, 3, coroutine(Style, Open), Coroutines) ; Coroutines = [] ),
    conjunction(Coroutines, Setup).

query_parameter(Usual, Parameter) :-
    (   Usual = +Type, Type \== cell, maybe(0.08)
    ->  Parameter = +any
    ;   Usual = -_, maybe(0.08)
    ->  chosen([1-(+any), 1-(+compound_pattern), 1-[_|_]], Parameter)
    ;   Parameter = Usual
    ).

% A guard may not bind the variables of its head, so there the rule supplies the last argument of the goal.
place(Style, Goal, Place) :-
    ( Goal =.. [_|Arguments], last(Arguments, Last), var(Last) -> Guard = 2 ; Guard = 0 ),
    ( Style == constraints -> Prolog = 4 ; Prolog = 0 ),
    chosen([4-body, 4-last, 2-condition, Guard-guard, Prolog-prolog], Place).

coroutine(Style, Variables, Goal) :-
    random_member(X, Variables),
    random_member(Y, Variables),
    filled(+constant, Constant, [], _),
    ( Style == constraints -> Watch = 4 ; Watch = 0 ),
    ( X == Y -> Apart = 0 ; Apart = 2 ),
    chosen([ 5-freeze(X, note(woke(X, Y))), 1-freeze(X, ( note(woke(X)), Y = Constant )), 1-freeze(X, stock(a, Y)),
             2-dif(X, Constant), Apart-dif(X, Y), Watch-watch(X)
           ], Goal).
