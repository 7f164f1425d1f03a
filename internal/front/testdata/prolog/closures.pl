double(X, Y) :- Y is 2 * X.
add(X, Y, Z) :- Z is X + Y.
twice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).
compose(F, G, X, Z) :- call(G, X, Y), call(F, Y, Z).
colour(red). colour(green).
all([]).
all([G|Gs]) :- G, all(Gs).
wrap(X, box(X)).
unreached(X) :- X = 1, !, write(X).

?- maplist(double, [1,2,3], L).
?- maplist(add, [1,2], [10,20], L).
?- maplist(colour, [A,B]).
?- maplist(maplist(add(1)), [[1,2],[],[3]], L).
?- maplist(=(x), [A,B]).
?- maplist(dif(a), [A,B]).
?- maplist(wrap, L, [box(1),box([2])]).
?- maplist(append, [[a],[b]], [[c],[d]], L).
?- foldl(add, [1,2,3], 0, Sum).
?- twice(twice(double), 1, X).
?- call(compose(double, add(3)), 1, X).
?- call(call, call, add(1), 2, X).
?- G = (colour(X), (X = red ; X = blue)), G.
?- all([colour(X), X = green, true, Y is 1 + 2, Y > 2]).
?- member(P, [double, add(5)]), call(P, 1, X).
?- maplist(<(0), [1,2]).
?- maplist(is, [A,B], [1+1,2*3]).
