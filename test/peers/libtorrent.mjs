import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, scratchFolder } from "../support/process.mjs";
import { freePorts, launch } from "./launch.mjs";

export const PYTHON = "/usr/bin/python3";
export const LIBTORRENT = "/usr/share/doc/python3-libtorrent";

const SESSION = `
import json, sys, time, libtorrent as lt
o = json.loads(sys.argv[1])
s = lt.session(dict(listen_interfaces="127.0.0.1:%d" % o["port"], enable_lsd=False, enable_upnp=False, enable_natpmp=False,
    enable_dht="dhtPort" in o, dht_bootstrap_nodes="", dht_restrict_routing_ips=False, dht_restrict_search_ips=False,
    dht_ignore_dark_internet=False, dht_enforce_node_id=False, dht_prefer_verified_node_ids=False, dht_block_ratelimit=1000,
    allow_multiple_connections_per_ip=True, enable_outgoing_utp=False, min_reconnect_time=1))
if "dhtPort" in o: s.add_dht_node(("127.0.0.1", o["dhtPort"]))
p = lt.parse_magnet_uri(o["magnet"]) if "magnet" in o else lt.add_torrent_params()
if "magnet" not in o: p.ti = lt.torrent_info("t.torrent")
p.save_path = o["directory"]
p.flags &= ~(lt.torrent_flags.auto_managed | lt.torrent_flags.paused)
if o.get("isPlain"): s.apply_settings(dict(out_enc_policy=int(lt.enc_policy.disabled)))
h = s.add_torrent(p)
print("started", flush=True)
for turn in range(100000):
    if h.status().is_seeding: print("seeding", flush=True)
    elif "peerPort" in o: h.connect_peer(("127.0.0.1", o["peerPort"]))
    if "dhtPort" in o and turn % 10 == 0: h.force_dht_announce()
    time.sleep(0.1)
`;

/**
 * A libtorrent session with one torrent, as bytes or a magnet link. It resolves once that is complete in `directory`, or
 * with `until: "started"` at once. `isPlain` skips its first try at encryption, which costs a second.
 */
export async function startLibtorrent(source, { until = "seeding", ...options }) {
  const folder = scratchFolder("libtorrent");
  const [port] = await freePorts(1);
  if (typeof source !== "string") writeFileSync(join(folder.path, "t.torrent"), source);
  const settings = JSON.stringify({ ...options, port, magnet: typeof source === "string" ? source : undefined });
  return { ...(await launch(PYTHON, ["-c", SESSION, settings], { folder, ready: new RegExp(until) })), port };
}

/** libtorrent's hybrid torrent, with padding files, of the folder `name` in `directory`. */
export async function createHybrid(directory, name) {
  const script = `
import sys, libtorrent as lt
files = lt.file_storage()
lt.add_files(files, sys.argv[1] + "/" + sys.argv[2])
torrent = lt.create_torrent(files, 32768)
lt.set_piece_hashes(torrent, sys.argv[1])
sys.stdout.buffer.write(lt.bencode(torrent.generate()))`;
  return (await run(PYTHON, ["-c", script, directory, name])).bytes;
}
