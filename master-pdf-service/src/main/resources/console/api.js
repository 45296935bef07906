// Calls the master. The credential is kept for this tab only, and is never sent but in a header.

const CREDENTIAL = "tier-credential";

export class ApiError extends Error {
  /**
   * @param {number} status 0 if the master did not answer
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export const hasCredential = () => sessionStorage.getItem(CREDENTIAL) !== null;

/** @param {string} credential */
export const keepCredential = (credential) => sessionStorage.setItem(CREDENTIAL, credential);

export const forgetCredential = () => sessionStorage.removeItem(CREDENTIAL);

/**
 * @param {"GET" | "POST" | "PUT" | "DELETE"} method
 * @param {string[]} path its segments, as text
 * @param {{body?: object, query?: Record<string, string>}} more
 * @returns {Promise<unknown>}
 */
export async function call(method, path, { body, query } = {}) {
  const response = await fetch(
    `../api/v1/${path.map(encodeURIComponent).join("/")}${query ? `?${new URLSearchParams(query)}` : ""}`,
    {
      method,
      headers: { Authorization: `Bearer ${sessionStorage.getItem(CREDENTIAL)}` },
      body: body ? JSON.stringify(body) : null,
      signal: AbortSignal.timeout(10_000),
    },
  ).catch(() => {
    throw new ApiError(0, "The master does not answer.");
  });
  const content = await response.json().catch(() => null);
  if (!response.ok) {
    throw new ApiError(response.status, content?.detail ?? `The master has answered ${response.status}.`);
  }
  return content;
}

/**
 * @template {keyof import("./types.js").Resources} R
 * @param {R} _resource says what the answer is
 * @param {string[]} path
 * @param {Record<string, string>} [query]
 */
export function read(_resource, path, query) {
  return /** @type {Promise<import("./types.js").Resources[R]>} */ (call("GET", path, query ? { query } : {}));
}

/**
 * @template T
 * @param {Promise<T>} request
 */
export function orNothing(request) {
  return request.catch((error) => {
    if (error instanceof ApiError && (error.status === 404 || error.status === 400)) {
      return null;
    }
    throw error;
  });
}
