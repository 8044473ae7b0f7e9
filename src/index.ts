export { InputError } from "./source/diagnostic.ts";
