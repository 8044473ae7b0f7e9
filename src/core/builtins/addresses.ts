import type { Builtin } from "./builtin.ts";

export const addresses: readonly Builtin[] = [];
