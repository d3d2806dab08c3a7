export { configure, ERR_INVALID_PASSWORD, Reader, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
