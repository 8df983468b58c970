import { createSession, getUrlSync, postUrlSync } from "@pike/http";
import { serve } from "@pike/http/server";
import { createCertificate } from "@pike/ssl";

export const title = "http: HTTPS, a form and a cookie";

export async function startServers() {
  const tls = await createCertificate({ names: ["localhost", "127.0.0.1"] });
  const { port } = await serve({ tls }, async (request) => {
    if (request.path !== "/login") return { json: { hello: request.cookies.get("user") ?? "stranger" } };
    const user = (await request.multipart()).fields.get("user");
    return { status: 303, headers: { location: "/", "set-cookie": `user=${user}` } };
  });
  return { url: `https://127.0.0.1:${port}/`, ca: tls.cert };
}

export function blocking({ url, ca }) {
  const options = { tls: { ca }, proxy: false };
  const response = getUrlSync(url, options);
  console.log(`${response.status} over HTTP/${response.httpVersion}: ${response.text()}`);
  const login = postUrlSync(`${url}login`, { ...options, multipart: { user: "ada" }, maxRedirects: 0 });
  console.log(`${login.status} with the cookie ${login.headers.get("set-cookie")}`);
}

export async function awaiting({ url, ca }) {
  const session = createSession({ baseUrl: url, tls: { ca }, proxy: false });
  const response = await session.postUrl("login", { multipart: { user: "ada" } });
  console.log(`${response.status} after ${response.redirects.length} redirect: hello, ${response.json().hello}`);
  session.close();
}
