/*  Runs the examples in the manual, and follows its links.

    The fenced blocks of a page are acted out in order, in a folder that holds a copy of examples/.

    - A `prolog` block that starts with `?- ` is a toplevel session with the latest program.
    - Any other `prolog` block is a program. If it starts with a comment such as `% shop.pl`, it is added to that file.
      Otherwise it replaces sample.pl. Unless a session or a command comes next, it must load in silence.
    - A `console` block is a `swipl` command and its output.

    The output must be as shown, apart from white space, times, the numbers of variables and the folder's own path.
    A line of three dots stands for any text.
*/
:- module(test_docs, []).
:- use_module(library(dcg/basics)).
:- use_module(library(filesex)).
:- use_module(support).

page('README.md').
page(Page) :-
    project_file(docs, Folder),
    directory_member(Folder, File, [extensions([md])]),
    file_base_name(File, Name),
    atom_concat('docs/', Name, Page).

% The pages for contributors quote the compiler's own terms, which are not programs.
user_page(Page) :-
    page(Page),
    \+ memberchk(Page, ['docs/architecture.md', 'docs/plan.md']).

% Prose and Blocks are the texts outside and inside the fences.
page_prose_blocks(Page, Prose, Blocks) :-
    project_file(Page, File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    atomic_list_concat(Parts, '```', Text),
    alternate(Parts, Prose, Blocks).

alternate([Prose], [Prose], []) :-
    !.
alternate([Prose, Block|Parts], [Prose|Proses], [Block|Blocks]) :-
    alternate(Parts, Proses, Blocks).

                 /*******************************
                 *           EXAMPLES           *
                 *******************************/

page_examples(Page, Examples) :-
    page_prose_blocks(Page, _, Blocks),
    convlist(block_example, Blocks, Examples).

block_example(Block, Example) :-
    split_string(Block, "\n", "", [Language|Lines]),
    example(Language, Lines, Example).

example("console", [Command|Shown], command(Command, Shown)).
example("prolog", [First|Lines], Example) :-
    (   query_line(First, _)
    ->  convlist(query_line, [First|Lines], Queries),
        exclude([Line]>>query_line(Line, _), Lines, Shown),
        Example = session(Queries, Shown)
    ;   split_string(First, " ", ",:", ["%", Name|_]),
        file_name_extension(_, pl, Name)
    ->  Example = program(Name, append, [First|Lines])
    ;   Example = program('sample.pl', write, [First|Lines])
    ).

query_line(Line, Query) :-
    string_concat("?- ", Goal, Line),
    string_concat(Goal, "\n", Query).

act_out_page(Page) :-
    page_examples(Page, Examples),
    project_file(examples, Originals),
    with_folder(Folder,
                ( directory_file_path(Folder, examples, Copies),
                  copy_directory(Originals, Copies),
                  act_out(Examples, Folder, none)
                )).

act_out([], _, _).
act_out([program(Name, Mode, Lines)|Examples], Folder, _) :-
    directory_file_path(Folder, Name, File),
    atomic_list_concat(Lines, '\n', Text),
    setup_call_cleanup(open(File, Mode, Out, [encoding(utf8)]), write(Out, Text), close(Out)),
    (   Examples = [Next|_], Next \= program(_, _, _)
    ->  act_out(Examples, Folder, File)
    ;   act_out([session([], [])|Examples], Folder, File)
    ).
act_out([session(Queries, Shown)|Examples], Folder, File) :-
    atomic_list_concat(Queries, Input),
    swipl([File], Input, _, Output),
    must_be_as_shown(Folder, Output, Shown),
    act_out(Examples, Folder, File).
act_out([command(Command, Shown)|Examples], Folder, File) :-
    string_codes(Command, Codes),
    phrase(("$ swipl", shell_words(Arguments)), Codes),
    command_output(Arguments, Folder, Output),
    must_be_as_shown(Folder, Output, Shown),
    act_out(Examples, Folder, File).

command_output(['app/chrx.pl'|Arguments], Folder, Output) :-
    !,
    chrx_command(Folder, Arguments, _, Output).
command_output([Name], Folder, Output) :-
    directory_file_path(Folder, Name, File),
    swipl([File], "", _, Output).

shell_words([Word|Words]) -->
    " ",
    !,
    ( "'" -> string_without(`'`, Codes), "'" ; string_without(` `, Codes) ),
    { atom_codes(Word, Codes) },
    shell_words(Words).
shell_words([]) -->
    [].

must_be_as_shown(Folder, Output, Shown) :-
    atom_concat(Folder, /, Prefix),
    atomic_list_concat(Pieces, Prefix, Output),
    atomic_list_concat(Pieces, Shortened),
    (   is_as_shown(Shortened, Shown)
    ->  true
    ;   atomic_list_concat(Shown, '\n', Expected),
        throw(error(format("the page shows~n~w~nbut the output is~n~w", [Expected, Shortened]), _))
    ).

is_as_shown(Output, Shown) :-
    atomic_list_concat(Shown, '\n', Text),
    atomic_list_concat(Passages, '\n...\n', Text),
    maplist(steady_codes, [Output|Passages], [Found|Expected]),
    once(phrase(passages(Expected), Found)).

passages([Last]) -->
    !,
    Last.
passages([Passage|Passages]) -->
    Passage,
    string(_),
    passages(Passages).

% Codes is Text without the parts that change from one run to the next.
steady_codes(Text, Codes) :-
    normalize_space(codes(Spaced), Text),
    phrase(steady(Codes), Spaced).

steady([0'#|Codes]) --> unsteady, !, steady(Codes).
steady([Code|Codes]) --> [Code], !, steady(Codes).
steady([]) --> [].

unsteady --> digits([_|_]), ".", digits([_|_]), ( " s" ; "%" ).
unsteady --> "_", digits([_, _, _|_]).

                 /*******************************
                 *             LINKS            *
                 *******************************/

page_link(Page, Link) :-
    page_prose_blocks(Page, Prose, _),
    member(Text, Prose),
    atomic_list_concat([_|Starts], '](', Text),
    member(Start, Starts),
    atomic_list_concat([Link|_], ')', Start),
    \+ uri_is_global(Link).

link_resolves(Page, Link) :-
    atomic_list_concat([Path|Anchors], #, Link),
    (   Path == ''
    ->  Target = Page
    ;   file_directory_name(Page, Folder),
        directory_file_path(Folder, Path, Target)
    ),
    project_file(Target, File),
    access_file(File, exist),
    forall(member(Anchor, Anchors), page_anchor(Target, Anchor)).

% A heading's anchor is its text in lower case, with hyphens for spaces and without other punctuation.
page_anchor(Page, Anchor) :-
    page_prose_blocks(Page, Prose, _),
    member(Text, Prose),
    split_string(Text, "\n", "", Lines),
    member(Line, Lines),
    string_concat("#", _, Line),
    split_string(Line, "", "# ", [Heading]),
    string_lower(Heading, Lower),
    string_chars(Lower, Chars),
    convlist(anchor_char, Chars, Kept),
    atom_chars(Anchor, Kept).

anchor_char(Char, Kept) :-
    (   memberchk(Char, [' ', -])
    ->  Kept = (-)
    ;   char_type(Char, csym),
        Kept = Char
    ).

:- begin_tests(docs).

test(examples_print_what_is_shown, forall(user_page(Page))) :-
    act_out_page(Page).

test(only_two_pages_have_no_example, set(Page == ['docs/glossary.md', 'docs/performance.md'])) :-
    user_page(Page),
    page_examples(Page, []).

test(other_output_is_not_accepted, [forall(member(Shown, [["a", "c"], ["a"], ["a", "...", "d"], []])), fail]) :-
    is_as_shown("a\nb\nc\n", Shown).

test(every_link_resolves, all(Page-Link == [])) :-
    page(Page),
    page_link(Page, Link),
    \+ link_resolves(Page, Link).

test(every_named_file_exists, all(Path == [])) :-
    member(Page, ['docs/architecture.md', 'docs/plan.md']),
    page_prose_blocks(Page, Prose, _),
    member(Text, Prose),
    split_string(Text, "`", "", Parts),
    member(Path, Parts),
    split_string(Path, "/", "", [Top, _|_]),
    memberchk(Top, ["cpp", "prolog", "test", "tools"]),
    project_file(Path, File),
    \+ access_file(File, exist).

test(a_broken_link_is_noticed, [forall(member(Link, ['none.md', 'tutorial.md#none', '#none'])), fail]) :-
    link_resolves('docs/reference.md', Link).

test(the_readme_links_to_every_page, all(Page == ['README.md'])) :-
    page(Page),
    \+ page_link('README.md', Page).

:- end_tests(docs).
