// npm's oidc-provider on loopback: node oidc_provider.mjs PACKAGES_FOLDER PORT STATE_FILE
// The state file is read at each request. It has the users, and may have claims to put into each ID token.

import { generateKeyPairSync, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";

const [packages, port, stateFile] = process.argv.slice(2);
const { default: Provider } = await import(pathToFileURL(createRequire(`${packages}/`).resolve("oidc-provider")));
const state = () => JSON.parse(readFileSync(stateFile, "utf8"));
const newKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
const ownKey = newKey();

// To a browser, localhost is another site than the console's 127.0.0.1.
const provider = new Provider(`http://localhost:${port}`, {
  clients: [{
    client_id: "ecgpacs",
    client_secret: state().clientSecret,
    redirect_uris: state().redirectUris,
    grant_types: ["authorization_code", "refresh_token"],
    token_endpoint_auth_method: "client_secret_post",
  }],
  jwks: { keys: [ownKey.export({ format: "jwk" })] },
  cookies: { keys: ["sample"], long: { sameSite: "lax" } },
  claims: { profile: ["preferred_username", "name", "family_name", "given_name", "groups", "staff_number"] },
  features: { devInteractions: { enabled: false } },
  pkce: { required: () => true },
  issueRefreshToken: () => state().givesRefreshTokens,
  rotateRefreshToken: true,
  findAccount: (_, sub) => state().users[sub] && { accountId: sub, claims: () => ({ sub, ...state().users[sub] }) },
  async loadExistingGrant({ oidc }) {
    const grant = new provider.Grant({ clientId: oidc.client.clientId, accountId: oidc.session.accountId });
    grant.addOIDCScope("openid profile");
    await grant.save();
    return grant;
  },
});

provider.use(async (call, next) => {
  if (call.path.startsWith("/interaction/")) return signIn(call);
  await next();
  if (call.path !== "/token" || !call.body.id_token) return;
  call.body.id_token = altered(call.body.id_token);
  [call.body.id_token, call.body.access_token, call.body.refresh_token, call.oidc.params.code]
    .filter(Boolean).forEach(secret => console.log(`secret ${secret}`));
});

async function signIn(call) {
  if (call.method === "GET") {
    call.body = "<!DOCTYPE html><form method=post><label>Subject <input name=sub></label><button>Go on</button></form>";
    return;
  }

  const accountId = new URLSearchParams(await text(call.req)).get("sub");
  const result = accountId ? { login: { accountId } } : { error: "access_denied" };
  call.status = 303;
  call.redirect(await provider.interactionResult(call.req, call.res, result));
}

function altered(token) {
  const { idTokenClaims, usesForeignKey } = state();
  if (!idTokenClaims && !usesForeignKey) return token;
  const [header, payload] = token.split(".");
  const claims = { ...JSON.parse(Buffer.from(payload, "base64url")), ...idTokenClaims };
  const signed = `${header}.${Buffer.from(JSON.stringify(claims)).toString("base64url")}`;
  return `${signed}.${sign("sha256", Buffer.from(signed), usesForeignKey ? newKey() : ownKey).toString("base64url")}`;
}

provider.listen(Number(port), "127.0.0.1");
