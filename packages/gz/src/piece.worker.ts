import { serveJobs } from "@pike/buffer/node/internal";
import { deflatePiece } from "./piece.js";

serveJobs(deflatePiece);
