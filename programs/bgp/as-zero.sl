// AS 0 is nobody (RFC 7607). A record names it to say that no AS is authorised.

define isAsZero(A: node) := f_name(A) = "0".
