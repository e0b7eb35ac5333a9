:- module(chrx_recorder, [start_recording/5, record_bindings/0, stop_recording/2]).

/** <module> Write down the steps of a run

A *step* is a call of a constraint (`add`), a firing (`fire`), some bindings (`bind`), or backtracking (`back`). With
the rule `p(X) <=> X = 1`, the goal `p(A), fail` has one of each, in that order. page/recording.js gives their exact
forms.

The program reports calls and firings. Bindings are found at each report, by looking over the variables
(variable_numbers.pl). Nothing reports backtracking, so the number of the latest step is kept twice: in the journal,
which backtracking leaves alone, and in the *position*, which it undoes. When the two differ, Prolog has gone back to
the step that the position names.

The position is at(Step, Causes, Table), in the backtrackable global variable `chrx_position`. Causes are the steps of
the firings whose bodies are running, the innermost first, and Table numbers the variables. Recording never binds a
variable of the program, and never gives one an attribute.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3, reverse/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../../program/heads', [described_constraints/2, described_sides/4]).
:- use_module('../../runtime/foreign', [all_stored/5, identifiers/4]).
:- use_module('../../runtime/programs', [described/3, loaded_program/4]).
:- use_module('../tracer/observing', [outcome_text/2]).
:- use_module('../variants/variants', [switch_variant/2]).
:- use_module(journal, [add_entry/3, last_entry/2, open_journal/1]).
:- use_module(rule_sources, [rule_entries/2]).
:- use_module(term_pieces, [abbreviated/2, needs_brackets_as_operand/2, term_pieces/4]).
:- use_module(variable_numbers,
              [first_variables/2, has_forgotten/0, take_bindings/3, variable_count/1, variable_numbers/4]).

%   - recording(Module) holds during a recording, and was_cut once that has reached its limit.
%   - rule(Key, Number, Index, Form, Names) and symbol(Key, Name, Arity, Index) give each rule and symbol that has
%     occurred its Index in the page's lists.
%   - noticed(Step, Outlines) has the bindings that the first report after Step found.
:- thread_local recording/1, was_cut/0, rule/5, symbol/4, noticed/2.

%!  start_recording(+Module:atom, +Goal:callable, +Names:list(compound), +Limit:nonneg, -Header:dict) is det.
%
%   Starts a recording of at most Limit steps, and notes the constraints that are already stored. Names has Name =
%   Variable for some variables of Goal. Terms are written with the operators of Module. Header has what the page needs
%   to know of the goal.

start_recording(Module, Goal, Names, Limit, _{goal: GoalPieces, names: Strings, partial: IsPartial, limit: Limit}) :-
    forget_recording,
    open_journal(Limit),
    assertz(recording(Module)),
    foldl(named_variable, Names, Named, []),
    pairs_keys_values(Named, Strings, Variables),
    first_variables(Variables, Table0),
    pieces([], Goal, GoalPieces, Table0, Table1),
    findall(Key-Number, ( loaded_program(Key, _, Symbols, _), nth1(Number, Symbols, _/_) ), All),
    foldl(stored, All, Stored, []),
    initial_entries(Stored, IsPartial, Table1, Table),
    b_setval(chrx_position, at(0, [], Table)).

forget_recording :-
    maplist(retractall, [recording(_), was_cut, rule(_, _, _, _, _), symbol(_, _, _, _), noticed(_, _)]).

named_variable(Name = Variable) -->
    ( { var(Variable) } -> { atom_string(Name, String) }, [String-Variable] ; [] ).

stored(Key-Symbol, Stored, Tail) :-
    b_getval(chrx_state, State),
    identifiers(State, Key, Symbol, Identifiers),
    all_stored(State, Key, Symbol, Constraints, []),
    pairs_keys_values(Newest, Identifiers, Constraints),
    reverse(Newest, Oldest),
    foldl(of_program(Key), Oldest, Stored, Tail).

initial_entries([], false, Table, Table).
initial_entries([Constraint|Constraints], IsPartial, Table0, Table) :-
    (   entry(Constraint, Entry, Table0, Table1),
        add_entry(initial, Entry, _)
    ->  initial_entries(Constraints, IsPartial, Table1, Table)
    ;   IsPartial-Table = true-Table0
    ).

of_program(Key, Constraint) -->
    [Key-Constraint].

entry(Key-(Identifier-Constraint), [Identifier, Index, Pieces], Table0, Table) :-
    functor(Constraint, Name, Arity),
    (   symbol(Key, Name, Arity, Index)
    ->  true
    ;   aggregate_all(count, symbol(_, _, _, _), Index),
        assertz(symbol(Key, Name, Arity, Index))
    ),
    pieces([], Constraint, Pieces, Table0, Table).

pieces(Options, Term, Pieces, Table0, Table) :-
    abbreviated(Term, Short),
    variable_numbers(Short, Numbers, Table0, Table),
    recording(Module),
    term_pieces(Short, Numbers, [module(Module)|Options], Pieces).

:- multifile chrx_fixed_names:at_port/4.

% The ports are those of tracer/ports.pl, and `done` at the end of a body.
chrx_fixed_names:at_port(recorded(Port), Key, Heads, Values) :-
    !,
    record_port(Port, Key, Heads, Values).

record_port(Port, Key, Heads, Values) :-
    (   is_recording(Position0)
    ->  once(( catch_up(Position0, Position1), event(Port, Key, Heads, Values, Position1, Position) )),
        b_setval(chrx_position, Position)
    ;   true
    ).

%!  record_bindings is det.
%
%   Adds a step for the bindings that have been made since the last report, if there are any.

record_bindings :-
    record_port(wake, _, _, _).

is_recording(Position) :-
    recording(_),
    \+ was_cut,
    nb_current(chrx_position, Position),
    Position = at(_, _, _).

% Adds the steps for what has happened since the last report: backtracking, and bindings. A binding is only noticed at
% the report after it, so it may be older than the choice point to which Prolog has gone back, although its step is
% newer. If the same binding is still there, it is taken to have lasted.
catch_up(at(Step0, Causes, Table0), Position) :-
    take_bindings(Table0, Values, Table1),
    variable_count(Known),
    foldl(binding, Values, Bindings, Table1, Table),
    (   last_entry(steps, Step0)
    ->  Step-New = Step0-Bindings
    ;   partition(has_lasted(Step0, Known), Bindings, Lasting, New),
        notice(Step0, Known, Lasting),
        add_step([back, Lasting, Step0], Step)
    ),
    (   New == []
    ->  Position = at(Step, Causes, Table)
    ;   notice(Step, Known, New),
        add_caused_step([bind, New], at(Step, Causes, Table), Position)
    ).

notice(Step, Known, Bindings) :-
    maplist(outline(Known), Bindings, Outlines),
    retractall(noticed(Step, _)),
    ( Outlines == [] -> true ; assertz(noticed(Step, Outlines)) ).

has_lasted(Step, Known, Binding) :-
    noticed(Step, Outlines),
    outline(Known, Binding, Outline),
    memberchk(Outline, Outlines).

% A variable that first appears in a binding gets a new number each time that the binding is noticed. The outline of a
% binding leaves those numbers out, so that it can be recognised.
outline(Known, [Number, Pieces, _], Number-Outline) :-
    ( is_list(Pieces) -> maplist(outline_piece(Known), Pieces, Outline) ; Outline = Pieces ).

outline_piece(Known, Piece, Outline) :-
    ( integer(Piece), Piece >= Known -> Outline = new ; Outline = Piece ).

binding(Number-Value, [Number, Pieces, IsLoose], Table0, Table) :-
    pieces([priority(999)], Value, Pieces, Table0, Table),
    recording(Module),
    truth(needs_brackets_as_operand(Module, Value), IsLoose).

event(wake, _, _, _, Position, Position).
event(done, _, _, _, at(Step, Causes0, Table), at(Step, Causes, Table)) :-
    ( Causes0 = [_|Causes] -> true ; Causes = [] ).
event(call, Key, [Constraint, Identifier], _, at(Step, Causes, Table0), Position) :-
    entry(Key-(Identifier-Constraint), Entry, Table0, Table),
    add_caused_step([add|Entry], at(Step, Causes, Table), Position).
event(fire(Number, Active), Key, Flat, Values, at(Step0, Causes, Table0), at(Step, [Step|Causes], Table)) :-
    known_rule(Key, Number, Index, form(Heads, Nestings, Values), Names),
    memberchk([Active|Partners], Nestings),
    placed_heads([Active|Partners], Flat, Placed),
    keysort(Placed, Sorted),
    pairs_values(Sorted, Matched),
    pairs_keys_values(Matched, Identifiers, Constraints),
    described_constraints(Heads, Constraints),
    described_sides(Heads, Identifiers, Kept, Removed),
    foldl(value, Names, Shown, Table0, Table),
    add_caused_step([fire, Index, Kept, Removed, Shown], at(Step0, Causes, Table), at(Step, _, _)).

placed_heads([], [], []).
placed_heads([Position|Positions], [Constraint, Identifier|Flat], [Position-(Identifier-Constraint)|Placed]) :-
    placed_heads(Positions, Flat, Placed).

value(_ = Value, Pieces, Table0, Table) :-
    pieces([priority(699)], Value, Pieces, Table0, Table).

% Form is form(Heads, Nestings, GuardVariables). A firing reports its constraints in the order in which they were found,
% and Nestings has that order, as a list of positions, for each head that can be active. Names are those of the
% variables that have values when the body starts.
known_rule(Key, Number, Index, Form, Names) :-
    (   rule(Key, Number, Index, Form, Names)
    ->  true
    ;   once(described(Key, Number, Properties)),
        memberchk(source(Written, _, All), Properties),
        memberchk(traced(_, Own), Properties),
        term_variables(Written-Own, Known),
        include(has_value_in(Known), All, Shown),
        findall(Nesting,
                ( member(occurrence(_, tried(Levels, _)), Properties),
                  maplist(arg(1), Levels, Nesting)
                ),
                Nestings),
        aggregate_all(count, rule(_, _, _, _, _), Next),
        assertz(rule(Key, Number, Next, form(Written, Nestings, Own), Shown)),
        known_rule(Key, Number, Index, Form, Names)
    ).

has_value_in(Known, _ = Variable) :-
    member(Other, Known),
    Other == Variable,
    !.

add_caused_step(Fields, at(_, Causes, Table), at(Step, Causes, Table)) :-
    ( Causes = [Cause|_] -> true ; Cause = 0 ),
    append(Fields, [Cause], Whole),
    add_step(Whole, Step).

% Once the journal is full, the programs get their own code back, so that the rest of the goal runs at full speed.
add_step(Fields, Step) :-
    (   \+ was_cut,
        add_entry(steps, Fields, Added)
    ->  Step = Added
    ;   last_entry(steps, Step),
        ( was_cut -> true ; assertz(was_cut) ),
        forall(loaded_program(Key, _, _, _), switch_variant(Key, own))
    ).

%!  stop_recording(+Outcome:any, -Footer:dict) is det.
%
%   Ends the recording of a goal that had this Outcome. Footer has the rules and symbols that occurred, and how the goal
%   ended. The steps and the initial store stay in the journal.

stop_recording(Outcome,
               _{'rules': Rules, symbols: Symbols, outcome: Text, succeeded: Succeeded, cut: Cut,
                 forgetful: Forgetful}) :-
    outcome_text(Outcome, Text),
    ( Outcome == false, \+ last_entry(steps, 0) -> add_step([back, [], 0], _) ; true ),
    findall(rule(Key, Number, Names), rule(Key, Number, _, _, Names), Seen),
    rule_entries(Seen, Rules),
    findall(Label, symbol_label(Label), Symbols),
    maplist(truth, [Outcome == true, was_cut, has_forgotten], [Succeeded, Cut, Forgetful]),
    forget_recording.

truth(Goal, Truth) :-
    ( call(Goal) -> Truth = true ; Truth = false ).

symbol_label(Label) :-
    symbol(Key, Name, Arity, _),
    (   symbol(Other, Name, Arity, _),
        Other \== Key,
        loaded_program(Key, Module, _, _)
    ->  format(string(Label), "~q:~q/~d", [Module, Name, Arity])
    ;   format(string(Label), "~q/~d", [Name, Arity])
    ).
