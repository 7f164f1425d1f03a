remove(_, [], []).
remove(X, [X|T], R) :- remove(X, T, R).
remove(X, [H|T], [H|R]) :- dif(X, H), remove(X, T, R).

different([]).
different([X|Xs]) :- maplist(dif(X), Xs), different(Xs).

?- remove(X, [a,b,a], R).
?- remove(a, [X,Y], R).
?- different([A,B,C]).
?- different([A,B,C]), maplist(member, [A,B,C], [[1,2],[1,2],[1,2,0]]).
?- dif(f(X,Y), f(a,b)).
?- dif(f(X,Y), f(a,b)), X = a.
?- dif(X, Y), X = Y.
?- dif(X, f(a)), dif(X, [a]), dif(X, []).
?- dif(X, f(X)).
?- X = f(X).
?- X = f(Y), Y = g(X).
?- X = Y, Z = f(X, _, W, W).
?- dif(a, b).
