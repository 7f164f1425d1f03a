% No two different terms may unify, whatever PowerFuL values they become.
term(f(a)).          term([f,a]).       term([f|a]).      term(['f/1'|a]).
term(f(a,b)).        term(f([a|b])).    term(f(a,[])).    term('f/1').
term(nil).           term([]).          term('[]').       term('nil/0').
term(cons).          term(cons(a,b)).   term([cons,a|b]). term([a|b]).
term(true).          term('TRUE').      term(1).          term('1').
term("f").           term(f).           term('f/string'). term('').
term({a}).           term({}).

?- term(X), term(Y), X = Y.
?- term(X), X = [_|_].
?- term([H|T]).
?- term(f(X)).
?- f(a) = [f,a].
?- f(a) = [_|_].
?- f(X, Y) = f(Z).
?- dif(X, [_|_]), X = f(a).
