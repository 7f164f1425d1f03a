?- append(X, Y, [a,b,c]).
?- append([a], T, L).
?- append([[a],[],[b,c]], L).
?- member(X, [1,f(Y),[2]]).
?- member(a, [b,c]).
?- select(X, [a,b,c], R).
?- select(a, L, [b]), length(L, 2).
?- select(b, [a,b,b], x, L).
?- length([a,b,c], N).
?- length(L, 2).
?- length([a|T], 3).
?- length([a,b|_], 1).
?- between(-1, 3, X).
?- between(3, 1, X).
?- between(1, 1000, 500).
?- nth0(I, [a,b,a], a).
?- nth1(2, [a,b,c], X).
?- nth1(I, [a,b], X).
?- nth0(2, L, x).
?- nth1(0, [a], X).
?- reverse([1,2,X], L).
?- permutation([1,2,3], P).
?- permutation(P, [a,b]).
?- last([1,2,3], X).
?- nextto(X, Y, [1,2,3]).
?- same_length([a,b], L).
?- numlist(1, 5, L), sum_list(L, S), max_list(L, Max), min_list(L, Min).
?- lists:append([1], [2], L).
