:- module(chrx_usage, [print_usage/0, print_version/0]).

/** <module> What `--help` and `--version` print

library(main) could list the options, but it spells them with underscores, as in `--max_steps`, and prints to standard
error. So the text is written out here, and has to be kept in step with the commands and options in command.pl. The
version is read from `pack.pl`, so that it is stated only there.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(readutil), [read_file_to_terms/3]).

%!  print_usage is det.
%!  print_version is det.
%
%   Print the commands and options, or a line such as "chrx 1.2.3", to the current output.

print_usage :-
    usage(Lines),
    forall(member(Line, Lines), writeln(Line)).

print_version :-
    module_property(chrx_usage, file(Here)),
    absolute_file_name('../../../../pack.pl', Pack, [relative_to(Here)]),
    read_file_to_terms(Pack, Terms, []),
    memberchk(version(Version), Terms),
    format("chrx ~w~n", [Version]).

usage([ "Check, compare, explain and profile Constraint Handling Rules.",
        "Usage: swipl app/chrx.pl COMMAND [option ...] FILE ...",
        "",
        "Commands that run nothing in the files:",
        "  check FILE ...          Errors, warnings, and answers that depend on the order of rules",
        "  explain FILE ...        What the optimiser does with each rule, and which predicates can run in the engine",
        "  complete FILE ...       Rules that would make the program confluent",
        "  equivalent FILE FILE    Whether two programs give the same answers",
        "",
        "Commands that load FILE and run GOAL:",
        "  compare FILE GOAL       Whether library(chr) and chrx give the same output, answer and store",
        "  profile FILE GOAL       What each rule costs",
        "  replay FILE GOAL        A web page that steps through the run",
        "",
        "Options:",
        "  --json                  Print the results as JSON",
        "  --max-steps=N           The firings to spend on each critical pair, or the steps of a replay",
        "  --invariant=FILE        Load FILE, and leave out the states that its invariant/1 rejects",
        "  --time-limit=SECONDS    When compare stops a run (default: 60)",
        "  -o FILE, --output=FILE  Where replay writes its page (default: named after FILE, here)",
        "  -h, --help              Print this",
        "  --version               Print the version of chrx",
        "  --                      What follows is no option, even if it starts with a hyphen",
        "",
        "Exit status: 0 clean, 1 a finding, a difference or a failed goal, 2 an unreadable file or command,",
        "3 undecided."
      ]).
