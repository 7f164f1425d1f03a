sentence(s(N, V)) --> noun_phrase(N, Number), verb_phrase(V, Number).
noun_phrase(np(D, N), Number) --> [D], { member(D, [the, some]) }, noun(N, Number).
verb_phrase(vp(V), Number) --> verb(V, Number).
verb_phrase(vp(V, O), Number) --> verb(V, Number), noun_phrase(O, _).
noun(cat, one) --> [cat].
noun(cat, many) --> [cats].
verb(read, one) --> [reads].
verb(read, many) --> [read] | [write].

digits([D|Ds]) --> digit(D), ( digits(Ds) ; { Ds = [] } ).
digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.
greeting --> "hi", " ", digits(_), [].

many(_) --> [].
many(G) --> G, many(G).
items(_, []) --> [].
items(G, [X|Xs]) --> call(G, X), items(G, Xs).
peek(X), [X] --> [X].
stars(N) --> ( { N > 0 } -> "*", { M is N - 1 }, stars(M) ; [] ).

?- phrase(sentence(T), [the,cat,reads,some,cats]).
?- phrase(sentence(T), [the,cats,reads]).
?- phrase(sentence(_), Words).
?- phrase(digits(Ds), `123x`, Rest).
?- phrase(greeting, `hi 42`).
?- phrase(many([a,b]), [a,b,a,b], Rest).
?- phrase(many((noun(_, many), [and])), [cats,and,cats,and]).
?- phrase(items(digit, Ds), `907`).
?- phrase((peek(X), [Y]), [q]).
?- phrase(([a] ; [b], [c]), L).
?- phrase(stars(3), L).
?- G = digits(Ds), phrase(G, `5`).
?- noun(N, Number, [cats|T], R).
