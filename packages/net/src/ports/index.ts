export { lookupServices, portOf, type Service } from "./services.js";
