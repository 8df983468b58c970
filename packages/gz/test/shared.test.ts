import * as gz from "@pike/gz";
import { describeCodec } from "../../buffer/test/node/codec-suite.js";
import { describeFiles } from "../../buffer/test/node/file-suite.js";

describeCodec("@pike/gz", gz);
describeFiles("@pike/gz", gz);
