import { serveJobs } from "@pike/buffer/node/internal";
import { pack, unpack, type PackJob, type UnpackJob } from "./jobs.js";

serveJobs((job: PackJob | UnpackJob) => ("crc" in job ? pack(job) : unpack(job)));
