% A chart parser. A DCG splits the text into words, the rules combine edges, and a Prolog loop works through the agenda
% of words. The grammar is a table of facts that findall/3 searches, and agreement features are ordered sets.
:- use_module(library(chrx)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- chr_constraint found/4, wanted/5, spanning/3.

% found(Category, From, To, Numbers) is a whole phrase. wanted(Next, At, Rest, Category-From, Numbers) is a phrase that
% has been read up to At.
found(Category, From, To, Numbers) \ found(Category, From, To, Fewer) <=> ord_subset(Fewer, Numbers) | true.
wanted(Next, At, Rest, Phrase, Numbers) \ wanted(Next, At, Rest, Phrase, Numbers) <=> true.

found(Category, From, To, Numbers) ==>
    findall(Parent-Rest, production(Parent, [Category|Rest]), Productions),
    maplist(begin(From, To, Numbers), Productions).
wanted(Next, At, Rest, Phrase, Before), found(Next, At, To, Numbers) ==> agree(Phrase, Before, Numbers, After) |
    advance(Rest, Phrase, To, After).

found(s, 0, To, _) \ spanning(To, Accepted, _) <=> Accepted = 1.
spanning(_, Accepted, Otherwise) <=> Accepted = Otherwise.

begin(From, To, Numbers, Parent-Rest) :- advance(Rest, Parent-From, To, Numbers).

advance([], Category-From, To, Numbers) :- found(Category, From, To, Numbers).
advance([Next|Rest], Phrase, To, Numbers) :- wanted(Next, To, Rest, Phrase, Numbers).

agree(Category-_, Before, Numbers, After) :-
    (   ord_memberchk(Category, [np, s])
    ->  ord_intersection(Before, Numbers, After), After \== []
    ;   After = Before
    ).

production(s, [np, vp]).
production(np, [det, nominal]).
production(np, [name]).
production(np, [np, pp]).
production(nominal, [noun]).
production(nominal, [adjective, nominal]).
production(vp, [verb]).
production(vp, [verb, np]).
production(vp, [vp, pp]).
production(pp, [preposition, np]).

entry(the, det, [pl, sg]).
entry(a, det, [sg]).
entry(ann, name, [sg]).
entry(Word, adjective, [pl, sg]) :- memberchk(Word, [old, green, light]).
entry(Word, preposition, [pl, sg]) :- memberchk(Word, [with, near, like]).
entry(Word, Category, [Number]) :-
    atom_codes(Word, Codes), phrase(inflected(Letters, Ending), Codes), atom_codes(Stem, Letters),
    stem(Stem, Category), ending(Category, Ending, Number).

stem(Stem, noun) :- memberchk(Stem, [ship, park, light, duck, guard]).
stem(Stem, verb) :- memberchk(Stem, [ship, park, like, guard, see]).

ending(noun, none, sg).
ending(noun, s, pl).
ending(verb, none, pl).
ending(verb, s, sg).

inflected(Letters, Ending) --> letters(Letters), ( "s", { Ending = s } ; { Ending = none } ).

letters([Letter|Letters]) --> [Letter], { code_type(Letter, alpha) }, ( letters(Letters) ; { Letters = [] } ).

words([Word|Words]) --> letters(Codes), !, { atom_codes(Word, Codes) }, ( " " -> words(Words) ; { Words = [] } ).

scan([], End, End).
scan([Word|Agenda], From, End) :-
    To is From + 1,
    findall(Category-Numbers, entry(Word, Category, Numbers), Entries),
    list_to_ord_set(Entries, Readings),
    maplist(reading(From, To), Readings),
    scan(Agenda, To, End).

reading(From, To, Category-Numbers) :- found(Category, From, To, Numbers).

pick(I, Choices, Choice) :- length(Choices, Length), Index is I mod Length, nth0(Index, Choices, Choice).

text(I, Codes) :-
    pick(I, ['the old guard', 'the green ducks', ann], Subject),
    pick(I, [sees, like, parks, guard], Verb),
    Count is I mod 7,
    findall(Phrase,
            ( between(0, Count, J), K is I + J,
              pick(K, ['near the park', 'with a light', 'like the ships', 'near the light green ducks', 'with ann'],
                   Phrase)
            ),
            Phrases),
    atomic_list_concat([Subject, Verb, 'a ship'|Phrases], ' ', Text),
    atom_codes(Text, Codes).

parse(I, Accepted, Phrases) :-
    text(I, Codes), once(phrase(words(Words), Codes)), scan(Words, 0, End),
    spanning(End, Accepted, 0),
    findall(From-To, find_chr_constraint(found(np, From, To, _)), Spans),
    sort(Spans, Distinct), length(Distinct, Phrases).

workload(real, 200).
run(N, Accepted-Phrases) :-
    findall(A-P, ( between(1, N, I), parse(I, A, P) ), Pairs),
    pairs_keys_values(Pairs, As, Ps), sum_list(As, Accepted), sum_list(Ps, Phrases).
