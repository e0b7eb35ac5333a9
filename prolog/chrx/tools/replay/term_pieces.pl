:- module(chrx_term_pieces, [abbreviated/2, term_pieces/4, needs_brackets_as_operand/2]).

/** <module> Write terms as the replay page needs them: short, and with holes for their variables

    f(X, [1, 2, 3])     becomes     ["f(", 7, ", [1, 2, 3])"]       if X is variable number 7

These are the *pieces* of a term. A term is written only once, and the page fills each hole with the value that the
variable has at the step on show. A term is abbreviated first, so that a step takes little time and space however large
its terms are.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/5, maplist/3, maplist/4]).

most_nodes(60).
most_characters(120).

%!  abbreviated(+Term:any, -Short:any) is det.
%
%   Short is Term with `...` in the place of what does not fit. It shares its variables with Term, which may be huge or
%   cyclic.

abbreviated(Term, Short) :-
    most_nodes(Nodes),
    abbreviated(Term, Short, Nodes, _).

abbreviated(Term, Short, Nodes0, Nodes) :-
    (   compound(Term)
    ->  ( Nodes0 > 0 -> shortened(Term, Short, Nodes0, Nodes) ; Short-Nodes = '...'-Nodes0 )
    ;   Nodes is Nodes0 - 1,
        ( var(Term) -> Short = Term ; short_constant(Term, Short) )
    ).

% An argument may use only half of the nodes that are left, unless it is the last, so that those after it are shown too.
shortened(Term, Short, Nodes0, Nodes) :-
    (   Term = [Head|Tail]
    ->  Short = [ShortHead|ShortTail],
        with_share(Head, ShortHead, Nodes0-2, Nodes1-_),
        abbreviated(Tail, ShortTail, Nodes1, Nodes)
    ;   is_dict(Term)
    ->  ( write_length(Term, _, [max_length(200), max_depth(20)]), acyclic_term(Term) -> Short = Term ; Short = '...' ),
        Nodes is Nodes0 - 10
    ;   compound_name_arity(Term, Long, Arity),
        short_constant(Long, Name),
        Shown is min(Arity, 24),
        findall(Position, between(1, Shown, Position), Positions),
        maplist(argument(Term, Arity), Positions, Arguments),
        Left is Nodes0 - 1,
        foldl(with_share, Arguments, Parts, Left-Shown, Nodes-_),
        compound_name_arguments(Short, Name, Parts)
    ).

argument(Term, Arity, Position, Argument) :-
    ( Position =:= 24, Arity > 24 -> Argument = '...' ; arg(Position, Term, Argument) ).

with_share(Term, Short, Nodes0-Count0, Nodes-Count) :-
    Count is Count0 - 1,
    Share is Nodes0 // min(Count0, 2),
    abbreviated(Term, Short, Share, Left),
    Nodes is Nodes0 - Share + Left.

short_constant(Constant, Short) :-
    most_characters(Most),
    (   rational(Constant, Numerator, Denominator)
    ->  Digits is ceiling(msb(abs(Numerator) + Denominator) * log10(2)),
        ( Digits =< Most -> Short = Constant ; format(atom(Short), '... about ~D digits', [Digits]) )
    ;   ( atom(Constant) ; string(Constant) ),
        string_length(Constant, Length),
        Length > Most
    ->  sub_atom(Constant, 0, Most, _, Start),
        ( atom(Constant) -> atom_concat(Start, '...', Short) ; string_concat(Start, "...", Short) )
    ;   Short = Constant
    ).

%!  term_pieces(+Short:any, +Numbers:list(nonneg), +Options:list, -Pieces:any) is det.
%
%   Pieces is the text of Short: one string if it has no variables, and otherwise a list of strings and numbers. Numbers
%   has the number of each variable, in the order of term_variables/2. Options are passed to write_term/2.

term_pieces(Short, Numbers, Options, Pieces) :-
    Plain = [quoted(true), spacing(next_argument)|Options],
    (   Numbers == []
    ->  format(string(Pieces), "~W", [Short, Plain])
    ;   term_variables(Short, Variables),
        maplist(hole_name, Numbers, Variables, Names),
        format(string(Text), "~W", [Short, [variable_names(Names), attributes(ignore)|Plain]]),
        hole_mark(Mark),
        atomic_list_concat(Parts, Mark, Text),
        pieces(Parts, All),
        exclude(==(""), All, Pieces)
    ).

% A hole is written as a variable whose name has this mark on both sides of the number. So it gets the spaces that a
% variable needs, and the text can be split at the marks.
hole_mark('_chrx_0c9f4e1b_').

hole_name(Number, Variable, Name = Variable) :-
    hole_mark(Mark),
    atomic_list_concat([Mark, Number, Mark], Name).

pieces([Part|Parts], [Text|Pieces]) :-
    atom_string(Part, Text),
    (   Parts = [Digits, Next|More],
        atom_number(Digits, Number),
        integer(Number)
    ->  Pieces = [Number|Rest],
        pieces([Next|More], Rest)
    ;   maplist(atom_string, Parts, Pieces)
    ).

%!  needs_brackets_as_operand(+Module:atom, +Value:any) is semidet.
%
%   Value needs brackets if it fills a hole next to an operator of Module, as `1+2` does in `X*3`.

needs_brackets_as_operand(Module, Value) :-
    (   number(Value)
    ->  Value < 0
    ;   atom(Value)
    ->  once(( current_op(_, _, Module:Value) ; sub_atom(Value, 0, 1, _, First), char_type(First, prolog_symbol) ))
    ;   compound(Value),
        compound_name_arity(Value, Name, Arity),
        Arity =< 2,
        once(( current_op(Priority, _, Module:Name), Priority < 1000 ))
    ).
