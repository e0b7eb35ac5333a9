:- module(chrx_layers_lint, []).

/** <module> Check that each folder uses only the folders below it

    swipl -p library=prolog --on-error=status --on-warning=status tools/layers.pl

A Prolog file uses another if it imports it, autoloads it, or names one of its predicates with its module. The public
module `chrx` does not count, since the runtime hands that name to programs. A C++ file uses what it includes.
docs/architecture.md says what each layer is for.
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(main), [main/0]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(readutil), [read_file_to_string/3, read_file_to_terms/3]).

:- initialization(main, main).

% layers(Root, Layers) lists them from the lowest up. Folders that share a layer may not use each other. A folder stands
% for the files directly in it.
layers(prolog,
       [ ['chrx/base'], ['chrx/program'], ['chrx/plan'], ['chrx/runtime', 'chrx/entailment'],
         ['chrx/compiler/syntax'], ['chrx/compiler/validate'], ['chrx/compiler/analysis'], ['chrx/compiler/planner'],
         ['chrx/compiler/priorities'], ['chrx/compiler', 'chrx/translator'], ['chrx/loading'],
         ['chrx/tools/variants'], ['chrx/tools/tracer'], ['chrx/tools/explain'], ['chrx/tools/reader'],
         ['chrx/tools/profiler', 'chrx/tools/replay', 'chrx/tools/confluence', 'chrx/tools/editors'],
         ['chrx/tools/compare'], ['chrx/tools/cli'], ['chrx/tools'], [chrx, '.']
       ]).
layers(cpp, [[store], [terms], [code], [loader, vm], [swipl]]).

% part_of(Subfolder, Folder) says that the two count as one.
part_of('vm/instructions', vm).

main(_) :-
    findall(File, source(prolog, [pl], File), PrologFiles),
    findall(File, source(cpp, [h, cpp], File), CppFiles),
    forall(member(File, PrologFiles), use_module(File, [])),
    maplist(check_file(prolog), PrologFiles),
    maplist(check_file(cpp), CppFiles).

source(Root, Extensions, File) :-
    directory_member(Root, Relative, [recursive(true), extensions(Extensions)]),
    absolute_file_name(Relative, File).

check_file(Root, File) :-
    (   layer(Root, File, Folder, Height)
    ->  forall(( setof(Used, uses(Root, File, Used), All),
                 member(Used, All),
                 layer(Root, Used, Other, OtherHeight),
                 Other \== Folder,
                 OtherHeight >= Height
               ),
               print_message(warning, format("~w uses ~w, which is not in a lower layer.", [File, Used])))
    ;   print_message(warning, format("~w is in a folder that tools/layers.pl does not list.", [File]))
    ).

layer(Root, File, Folder, Height) :-
    file_directory_name(File, Directory),
    layers(Root, Layers),
    nth1(Height, Layers, Folders),
    member(Folder, Folders),
    ( Part = Folder ; part_of(Part, Folder) ),
    atomic_list_concat([Root, Part], /, Relative),
    same_file(Relative, Directory),
    !.

% Prolog's own headers count as part of cpp/swipl.
uses(cpp, File, Used) :-
    read_file_to_string(File, Text, []),
    split_string(Text, "\n", "", Lines),
    member(Line, Lines),
    split_string(Line, "\"<>", " ", ["#include", Header|_]),
    ( sub_string(Header, 0, _, _, "SWI-") -> Folder = 'cpp/swipl/' ; Folder = 'cpp/' ),
    atom_concat(Folder, Header, Used).
uses(prolog, File, Used) :-
    source_file_property(File, module(Module)),
    read_file_to_terms(File, Terms, [module(Module)]),
    member(Term, Terms),
    (   imported(Term, Specification),
        absolute_file_name(Specification, Used, [file_type(prolog), access(read), relative_to(File), file_errors(fail)])
    ;   sub_term(Qualified, Term),
        nonvar(Qualified),
        Qualified = Named:Goal,
        atom(Named),
        Named \== chrx,
        callable(Goal),
        module_property(Named, file(Used))
    ).

imported((:- Directive), Specification) :-
    Directive =.. [Name, Specification|_],
    memberchk(Name, [use_module, autoload, reexport, ensure_loaded]).
