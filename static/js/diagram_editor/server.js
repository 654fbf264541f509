export class RateLimited extends Error {}

// Asks as htmx does, so that a gate which has closed meanwhile answers with an order to reload.
export async function ask(url, options = {}) {
  const response = await fetch(url, { ...options, headers: { "HX-Request": "true", ...options.headers } });
  if (response.headers.has("HX-Refresh")) location.reload();
  if (response.status === 429) throw new RateLimited((await response.json()).errors.input[0]);
  if (!response.ok || response.headers.has("HX-Refresh")) throw new Error(response.statusText);
  return response;
}
