import type { Builtin } from "./builtin.ts";

export const rapidnet: readonly Builtin[] = [];
