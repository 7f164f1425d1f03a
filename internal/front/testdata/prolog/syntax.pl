:- op(700, xfx, ===>).
:- op(200, xfy, [and, or]).
:- op(100, fy, no).
:- op(100, xf, factorial).
:- dynamic nothing/1, none/2.
:- discontiguous t/1.
:- use_module(library(lists)).

/* a comment, with a % and a ' in it */
t(a ===> b and no c or d).   % another, with a /* in it
t(3 factorial).
t('hello world'). t('don''t'). t('tab\there\n'). t('\x41\\101\\u00e9'). t('a\
b').
t(été). t('Été'). t(日本). t(λ). t('\\'). t('"'). t("a \"string\""). t(`ab`).
t(- 1). t(-1). t(-(1)). t(-(-(1))). t(- a). t(- - a). t(-(a + b)). t(1 - -1). t(1-(2-3)). t(1-2-3).
t(-(2)^2). t(-2^2). t(-(2^2)). t(2^(-2)). t(-((a+b)*c)). t(-((a:-b)^c)).
t(\+ a). t(\+ (a, b)). t(f(:-)). t(f((a :- b))). t(f((a, b))). t([(a, b), (c ; d)]). t([a|b]).
t([-]). t(- = +). t(f(-, +)). t(-(-)). t(\+ (\+)). t((dynamic a)). t(f(dynamic)). t(dynamic - 1).
t(','). t('|'). t(;). t(!). t(f(',')). t({a, b}). t('{}'(a, b)). t(- {a}). t(-[a]).
t((a , b)). t((a -> b ; c)). t((a --> b)). t(a:b:c). t(a mod b). t((a + b) mod c). t(a mod (b + c)).
t('.'). t('/*'). t(=..). t(a=b). t(mode). t(mode(a)). t(mode-fast). t(f(a = b, c)). t(+ 1). t(1 * (2 + 3)).

'a predicate'(if, then, fi).
terms(U, TRUE, _, _) :- U = TRUE.
in(1). in(2, 3). in_2(4).
a ===> b.

?- t(X).
?- nothing(X).
?- 'a predicate'(A, B, C).
?- terms(A, B, C, _D).
?- in(A), in(B, C), in_2(D).
?- X ===> Y.
