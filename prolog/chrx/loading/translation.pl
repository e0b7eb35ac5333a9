:- module(chrx_translation, []).

/** <module> Load the translator when the engine first asks for it

The translator lies above the runtime, so the runtime reaches it through a hook. A saved state follows the declaration
below, and so includes the translator.
*/

:- set_module(base(system)).

:- autoload('../translator/translator', [run_task/1]).

:- multifile chrx_native:translator/1.

chrx_native:translator(Task) :-
    run_task(Task).
