import type { Builtin } from "./builtin.ts";
import { coercions } from "./rapidnet/coercions.ts";
import { dynamicOperators } from "./rapidnet/dynamic.ts";
import { numbers } from "./rapidnet/numbers.ts";
import { summaryVectors } from "./rapidnet/summary-vectors.ts";
import { text } from "./rapidnet/text.ts";

/** What RapidNet's dialect is lowered to. Each name has a second underscore, so none can be written in an `.olg`. */
export const rapidnet: readonly Builtin[] = [...coercions, ...numbers, ...text, ...dynamicOperators, ...summaryVectors];
