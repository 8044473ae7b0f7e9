// Announces the target as its own. With a part of the victim's prefix as the target, this is a sub-prefix hijack.
import "base.sl".

hijack route(@N, D, OwnCost, customer, N, [], unmarked) :- target(@N, D, _).
