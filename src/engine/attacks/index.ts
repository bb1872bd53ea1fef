export { certify, type Certification } from "./certify.ts";
export type { PrivacyProperty } from "./imitation.ts";
export { attackFromLeads, type LeadResult } from "./leads.ts";
export { playScript, previewRecipe, type Play, type RecipePreview, type SessionState } from "./play.ts";
export { attackQuery, attackQueryWithXor, type QueryFinding } from "./queries/index.ts";
export { searchAttack, type SearchResult } from "./search/search.ts";
