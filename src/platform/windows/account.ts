// Accounts, by their SIDs.

import { type Handle, kernel32, library, pointerFrom, wideAt } from "./native.ts";

const advapi32 = library("advapi32.dll", {
  OpenProcessToken: { parameters: ["i64", "u32", "buffer"], result: "i32" },
  GetTokenInformation: { parameters: ["i64", "u32", "buffer", "u32", "buffer"], result: "i32" },
  ConvertSidToStringSidW: { parameters: ["pointer", "buffer"], result: "i32" },
  GetSecurityInfo: {
    parameters: ["i64", "u32", "u32", "buffer", "pointer", "pointer", "pointer", "buffer"],
    result: "u32",
  },
});
const processes = library("kernel32.dll", {
  GetNamedPipeServerProcessId: { parameters: ["i64", "buffer"], result: "i32" },
  OpenProcess: { parameters: ["u32", "i32", "u32"], result: "i64" },
});

const QUERY_PROCESS = 0x400;
const THIS_PROCESS = -1n;
const TOKEN_QUERY = 8;
const [TOKEN_USER, TOKEN_OWNER] = [1, 4];
const KERNEL_OBJECT = 6;
const OWNER_INFORMATION = 1;

/** A SID as text, or "". */
function sidText(sid: Deno.PointerValue): string {
  const text = sid && pointerFrom((place) => advapi32().ConvertSidToStringSidW(sid, place));
  if (!text) return "";
  const written = wideAt(text);
  kernel32().LocalFree(text);
  return written;
}

function tokenSid(process: Handle, kind: number): string {
  const token = new BigInt64Array(1);
  if (!advapi32().OpenProcessToken(process, TOKEN_QUERY, token)) return "";
  // It begins with a pointer to the SID, which lies further on in it.
  const information = new BigUint64Array(32);
  advapi32().GetTokenInformation(token[0], kind, information, information.byteLength, new Uint32Array(1));
  const sid = sidText(Deno.UnsafePointer.create(information[0]));
  kernel32().CloseHandle(token[0]);
  return sid;
}

/** The SID of the person who runs dlf, or "". */
export function userSid(): string {
  return tokenSid(THIS_PROCESS, TOKEN_USER);
}

function ownerOf(object: Handle): string {
  const descriptor = new BigUint64Array(1);
  const owner = sidText(pointerFrom((place) => {
    advapi32().GetSecurityInfo(object, KERNEL_OBJECT, OWNER_INFORMATION, place, null, null, null, descriptor);
  }));
  kernel32().LocalFree(Deno.UnsafePointer.create(descriptor[0]));
  return owner;
}

/** The account that runs a pipe's server, or "". */
function serverOf(pipe: Handle): string {
  const id = new Uint32Array(1);
  const process = processes().GetNamedPipeServerProcessId(pipe, id) && processes().OpenProcess(QUERY_PROCESS, 0, id[0]);
  if (!process) return "";
  const sid = tokenSid(process, TOKEN_USER);
  kernel32().CloseHandle(process);
  return sid;
}

/** Whether a pipe is this person's. What an elevated process makes belongs to the administrators instead. */
export function isOwnPipe(pipe: Handle): boolean {
  // Wine records no owner unless it is given one.
  const owner = ownerOf(pipe) || serverOf(pipe);
  return owner !== "" && (owner === userSid() || owner === tokenSid(THIS_PROCESS, TOKEN_OWNER));
}
