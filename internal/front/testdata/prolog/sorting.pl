% The program's own select/3 has its arguments in another order than the library's.
select([X|T], X, T).
select([H|T], X, [H|R]) :- select(T, X, R).

quick([], Tail, Tail).
quick([P|Xs], Sorted, Tail) :- split(Xs, P, Low, High), quick(Low, Sorted, [P|Middle]), quick(High, Middle, Tail).

split([], _, [], []).
split([X|Xs], P, Low, High) :-
    ( X =< P -> Low = [X|L], High = H ; Low = L, High = [X|H] ),
    split(Xs, P, L, H).

insert(X, leaf, node(leaf, X, leaf)).
insert(X, node(L, Y, R), node(M, Y, R)) :- X < Y, insert(X, L, M).
insert(X, node(L, Y, R), node(L, Y, M)) :- X >= Y, insert(X, R, M).

ordered([]).
ordered([_]).
ordered([A,B|T]) :- A =< B, ordered([B|T]).

?- quick([27,74,17,33,94,18,46,83,65,2,-32,53,28,85,99,47,28], S, []).
?- quick([2,1], S, T).
?- foldl(insert, [3,1,4,1,5], leaf, Tree).
?- permutation([3,1,2,4], S), ordered(S).
?- select([a,b], X, R).
