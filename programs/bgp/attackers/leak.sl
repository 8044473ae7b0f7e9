// Gives its chosen route to every neighbour, without the Only to Customer mark. For a leak by mistake, which keeps the
// mark, give an honest node `leaks`.
import "base.sl".

strip update(@M, N, D, N :: P, unmarked) :-
  target(@N, D, _), best(@N, D, _, From, _, P, _), relation(@N, M, To), not mayExport(From, To).
