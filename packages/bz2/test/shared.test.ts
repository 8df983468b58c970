import * as bz2 from "@pike/bz2";
import { describeCodec } from "../../buffer/test/node/codec-suite.js";
import { describeFiles } from "../../buffer/test/node/file-suite.js";

describeCodec("@pike/bz2", bz2);
describeFiles("@pike/bz2", bz2);
