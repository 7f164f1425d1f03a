% Checks pf's answers against SWI-Prolog's: swipl agree.pl -- PROGRAM ANSWERS.
%
% ANSWERS has a term answers(Goal, [Answer, ...]) for each goal, where an answer is
% the conjunction that pf printed. The two sets must cover each other, disequalities
% included. A line is printed for each goal that agrees, and for each difference.
:- module(agree, []).
:- initialization(main, main).

user:term_expansion((?- _), []).

main([Program, Answers]) :-
    set_stream(user_output, encoding(utf8)),
    style_check(-singleton),
    load_files(user:Program, [encoding(utf8)]),
    set_prolog_flag(occurs_check, true),
    open(Answers, read, In, [encoding(utf8)]),
    check_all(In).

check_all(In) :-
    read_term(In, Term, [variable_names(Names), module(user)]),
    (   Term = answers(Goal, Printed)
    ->  term_variables(Goal, Vars),
        include(shown(Names), Vars, Shown),
        findall(Shown, user:Goal, Theirs),
        findall(Shown, (member(Answer, Printed), Answer), Ours),
        (   uncovered(Theirs, Ours, Missing) -> format("pf misses ~q for ~q~n", [Missing, Goal])
        ;   uncovered(Ours, Theirs, Extra) -> format("pf adds ~q for ~q~n", [Extra, Goal])
        ;   writeln(agree)
        ),
        check_all(In)
    ;   true
    ).

shown(Names, Var) :- member(Name = V, Names), V == Var, \+ sub_atom(Name, 0, _, _, '_').

uncovered(These, Those, Instance) :-
    member(One, These),
    copy_term(One, Instance),
    sample(Instance),
    \+ memberchk(Instance, Those).

% The first few variables take the constants that the programs' disequalities use,
% and the others each a new one.
sample(Term) :-
    term_variables(Term, Vars),
    foldl(choose, Vars, 0, _).

choose(Var, N, Next) :-
    Next is N + 1,
    (   Var = '$new'(N)
    ;   N < 3, member(Var, [a, b, c, 0, 1, 2, [], f(a), [a], '$same'])
    ).
