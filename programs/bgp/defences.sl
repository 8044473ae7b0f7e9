// BGP with every defence. Each AS runs those that it adopts.
import "rov.sl".
import "otc.sl".
import "aspa-filter.sl".
import "bgpsec.sl".
import "prepend.sl".
