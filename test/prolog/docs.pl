% Runs the code in the docs. A prolog block is a program, or a toplevel session with the program before it.
% On a page with console blocks, a prolog block starts with the name of the file that it is added to.
:- module(test_docs, []).
:- use_module(support).

pages(['README.md', 'docs/tutorial.md', 'docs/reference.md', 'docs/migration.md', 'docs/optimiser.md', 'docs/priorities.md',
       'docs/debugging.md']).

blocks(Page, Blocks) :-
    project_file(Page, File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    atomic_list_concat([_|Starts], '```prolog\n', Text),
    maplist([Start, Block]>>atomic_list_concat([Block|_], '```', Start), Starts, Blocks).

is_session(Block) :-
    sub_atom(Block, 0, _, _, '?- ').

% A program with no session must at least load in silence.
sample(Page, Program, Session) :-
    pages(Pages),
    member(Page, Pages),
    blocks(Page, Blocks),
    append(_, [Program|Rest], Blocks),
    \+ is_session(Program),
    ( Rest = [Next|_], is_session(Next) -> Session = Next ; Session = '' ).

queries_and_answers(Session, Queries, Answers) :-
    split_string(Session, "\n", "", Lines),
    partition([Line]>>sub_string(Line, 0, _, _, "?- "), Lines, Asked, Answered),
    maplist([Line, Query]>>( sub_string(Line, 3, _, 0, Goal), string_concat(Goal, "\n", Query) ), Asked, Each),
    atomic_list_concat(Each, Queries),
    atomic_list_concat(Answered, ' ', Joined),
    normalize_space(string(Answers), Joined).

act_out(Folder, Block) :-
    split_string(Block, "\n", "", [Language, First|Lines]),
    atomic_list_concat(Lines, '\n', Rest),
    (   Language == "prolog",
        split_string(First, " ,", "", ["%", Name|_])
    ->  directory_file_path(Folder, Name, File),
        setup_call_cleanup(open(File, append, Out), format(Out, "~w~n~w", [First, Rest]), close(Out))
    ;   Language == "console"
    ->  split_string(First, " ", "", ["$", "swipl", "app/chrx.pl"|Arguments]),
        chrx_command(Folder, Arguments, _, Output),
        assertion(atom_string(Rest, Output))
    ;   true
    ).

:- begin_tests(docs).

test(commands_print_what_is_shown) :-
    project_file('docs/confluence.md', File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    atomic_list_concat(Parts, '```', Text),
    findall(Block, ( nth0(Position, Parts, Block), Position mod 2 =:= 1 ), Blocks),
    assertion(( member(Block, Blocks), sub_atom(Block, 0, _, _, console) )),
    with_folder(Folder, maplist(act_out(Folder), Blocks)).

test(toplevel_gives_the_answers_shown, [forall(sample(_, Program, Session)), Found == Expected]) :-
    queries_and_answers(Session, Queries, Expected),
    with_folder(Folder, ( write_file(Folder, 'sample.pl', Program, File), swipl([File], Queries, _, Output) )),
    normalize_space(string(Found), Output).

test(every_page_has_a_sample, Found == Pages) :-
    pages(Pages),
    findall(Page, distinct(Page, sample(Page, _, _)), Found).

:- end_tests(docs).
