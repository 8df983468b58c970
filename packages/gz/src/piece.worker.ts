import { serveJobs } from "@pike/buffer/node";
import { deflatePiece } from "./piece.js";

serveJobs(deflatePiece);
