:- module(chrx_editors, []).

/** <module> Teach Prolog's cross-referencer and colouring about rules

Editors and language servers read a file through library(prolog_xref) and library(prolog_colour), without loading it.
Left alone, they take `gcd(0) <=> true` for a clause of <=>/2, and report every call of gcd/1 as undefined.

This file only loads the parts. recognition.pl decides which terms belong to chrx, cross_reference.pl says what they
define and call, and colouring.pl gives them colours. library(chrx) loads this file when the cross-referencer reads its
exports. Nothing here needs the engine, so an editor works before that is built.
*/

:- set_module(base(system)).

:- use_module('../../base/settings', []).
:- use_module(colouring, []).
:- use_module(cross_reference, []).
