queens(N, Qs) :- numlist(1, N, Rows), place(Rows, [], Qs).

place([], Qs, Qs).
place(Rows, Placed, Qs) :- select(Q, Rows, Rest), safe(Q, 1, Placed), place(Rest, [Q|Placed], Qs).

safe(_, _, []).
safe(Q, D, [P|Ps]) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Q, E, Ps).

?- queens(3, Qs).
?- queens(6, Qs).
