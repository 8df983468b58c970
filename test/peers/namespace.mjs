import { launch } from "./launch.mjs";

/**
 * Calls the export `name` of the module at `url` in new network, mount and process namespaces, where only loopback
 * exists. `stop()` ends all that it started there. The options are those of `launch`. It needs root.
 */
export async function launchIsolated(url, name, options) {
  const source = `await (await import(${JSON.stringify(url)})).${name}();`;
  const script = 'PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && exec "$0" --input-type=module --eval "$1"';
  const namespaces = ["--net", "--mount", "--pid", "--fork", "--kill-child"];
  const peer = await launch("unshare", [...namespaces, "sh", "-c", script, process.execPath, source], options);
  // While it waits for its child, unshare ignores SIGTERM.
  return { ...peer, stop: peer.kill };
}
