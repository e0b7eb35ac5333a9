:- module(chrx_load_errors, [syntax_advice//3, early_call_advice//2]).

/** <module> Add advice to the errors that Prolog itself finds in a file of rules

    edge(X, Y) <==> path(X, Y).         Syntax error: Operator expected
    :- edge(a, b).                      Unknown procedure: edge/2

The compiler never sees these terms. The nonterminals here describe the lines of a message, and fail if they have
nothing to say.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(readutil), [read_line_to_codes/2]).
:- use_module(messages, [finding//1]).
:- use_module('../program/program', [symbol_indicator/2]).
:- use_module(syntax/declarations, [constraint_declaration//3]).
:- use_module('../program/forms', [changed_operator/4]).

%!  early_call_advice(+Terms:list, +Indicator:compound)// is semidet.
%
%   Indicator is an unknown procedure, and one of Terms, which still wait to be compiled, declares it as a constraint.

early_call_advice(Terms, Indicator) -->
    { once(( member((:- chr_constraint(Specifiers)), Terms),
             phrase(constraint_declaration(Specifiers, _, Items), _),
             member(symbol-Symbol, Items),
             symbol_indicator(Symbol, Indicator)
           ))
    },
    [ 'Unknown procedure: ~q'-[Indicator], nl ],
    finding(called_too_early(Indicator)).

%!  syntax_advice(+File:atom, +Lines:pair, +Module:atom)// is semidet.
%
%   Lines is First-Last. A term for Module starts on line First of File, and has a syntax error on line Last.

syntax_advice(File, First-Last, Module) -->
    { exists_file(File),
      setup_call_cleanup(open(File, read, In, [encoding(octet)]),
                         symbols_on_lines(In, First, Last, Symbols),
                         close(In)),
      once(( member(Symbol, Symbols), symbol_slip(Symbol, Symbols, Module, What) ))
    },
    [ nl ],
    finding(What).

symbol_slip(Symbol, _, Module, changed_operator(Symbol, Needed, Found)) :-
    memberchk(Symbol, ['<=>', '==>']),
    changed_operator(Module, Symbol, Needed, Found).
symbol_slip(Arrow, [@|Symbols], _, unknown_arrow(Arrow)) :-
    memberchk(Arrow, [(:-), (-->), (=>)]),
    \+ memberchk('<=>', Symbols),
    \+ memberchk('==>', Symbols).
symbol_slip(Symbol, Symbols, Module, What) :-
    \+ current_op(_, _, Module:Symbol),
    (   Symbol == (::)
    ->  \+ memberchk((:-), Symbols),
        What = priority_without_import
    ;   member(Neck, [(:-), (-->), (=>), '<=>', '==>']),
        memberchk(Neck, Symbols)
    ->  memberchk(Symbol-Meant, ['<='-(=<), '!='-(\==)]),
        What = misspelt_operator(Symbol, Meant)
    ;   looks_like_an_arrow(Symbol),
        What = unknown_arrow(Symbol)
    ).

looks_like_an_arrow(Symbol) :-
    atom_chars(Symbol, Characters),
    exclude(is_arrow_head, Characters, Shaft),
    Shaft \== Characters,
    Shaft \== [],
    forall(member(Character, Shaft), memberchk(Character, [=, -, ~])).

is_arrow_head(<).
is_arrow_head(>).

% Prolog reports the end of the last token that it could use, so the culprit may be what the next line starts with.
symbols_on_lines(In, First, Last, Symbols) :-
    line_count(In, Line),
    read_line_to_codes(In, Codes),
    (   Codes == end_of_file
    ->  Symbols = []
    ;   Line > Last
    ->  ( phrase(( blanks, symbol(Symbol) ), Codes, _) -> Symbols = [Symbol] ; Symbols = [] )
    ;   ( Line < First -> Symbols = Later ; phrase(symbols(Symbols, Later), Codes, _) ),
        symbols_on_lines(In, First, Last, Later)
    ).

% The atoms of symbol characters on one line, less those in quotes and in its comment.
symbols(Symbols, Tail) -->
    (   [0'%]
    ->  { Symbols = Tail }
    ;   [Quote], { memberchk(Quote, [0'', 0'", 0'`]) }, up_to(Quote)
    ->  symbols(Symbols, Tail)
    ;   symbol(Symbol)
    ->  { Symbols = [Symbol|Others] },
        symbols(Others, Tail)
    ;   [_]
    ->  symbols(Symbols, Tail)
    ;   { Symbols = Tail }
    ).

symbol(Symbol) -->
    (   [0'!, 0'=]
    ->  { Symbol = '!=' }
    ;   symbol_codes([First|Others]),
        { atom_codes(Symbol, [First|Others]) }
    ).

symbol_codes(Codes) -->
    (   [Code], { code_type(Code, prolog_symbol) }
    ->  { Codes = [Code|Others] },
        symbol_codes(Others)
    ;   { Codes = [] }
    ).

blanks -->
    ( [Code], { code_type(Code, space) } -> blanks ; [] ).

up_to(Quote) -->
    [Code],
    ( { Code == Quote } -> [] ; up_to(Quote) ).
