// `dlf -init SHELL`: an `lfcd` function and completions. The folder travels with NUL after it, so any name is safe.

import { FLAGS, UsageError } from "./flags.ts";

const flags = Object.entries(FLAGS).map(([name, [value, summary]]) => ({
  name,
  value,
  summary: summary.replace(/\..*/, ""),
}));
const names = flags.map(({ name }) => `-${name}`);
const SHELLS = "bash zsh fish nu pwsh cmd";

const POSIX_LFCD = `lfcd() {
  local dir
  # The x keeps a newline at the end of the name from being stripped.
  dir=$(command dlf -0 -print-last-dir "$@" | LC_ALL=C tr '\\000' x)
  [ -n "$dir" ] && builtin cd -- "\${dir%x}"
}`;

const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `${POSIX_LFCD}
_dlf() {
  COMPREPLY=()
  case $3 in -init) COMPREPLY=($(compgen -W '${SHELLS}' -- "$2")); return ;; esac
  case $2 in -*) COMPREPLY=($(compgen -W '${names.join(" ")}' -- "$2")) ;; esac
}
complete -o default -F _dlf dlf lfcd`,

  zsh: `${POSIX_LFCD}
_dlf() {
  _arguments \\
${
    flags.map(({ name, value, summary }) =>
      `    '-${name}[${summary}]${
        value && `:${value}:${value === "FILE" ? "_files" : value === "SHELL" ? `(${SHELLS})` : " "}`
      }' \\`
    ).join("\n")
  }
    '*:path:_files'
}
if (( $+functions[compdef] )); then compdef _dlf dlf lfcd; fi`,

  fish: `function lfcd --wraps dlf --description 'Run dlf, then go to its last folder'
    set -l dir (command dlf -0 -print-last-dir $argv | string split0)
    and cd $dir
end
${
    flags.map(({ name, value, summary }) =>
      `complete -c dlf -o ${name}${value === "SHELL" ? ` -xa '${SHELLS}'` : value && " -r"} -d '${summary}'`
    ).join("\n")
  }`,

  nu: `def "nu-complete dlf" [context: string] {
  if ($context | split row ' ' | last | str starts-with '-') { [${
    names.map((name) => `"${name}"`).join(" ")
  }] } else { null }
}
# Run dlf, then go to its last folder.
def --env --wrapped lfcd [...args: string@"nu-complete dlf"] {
  let dir = (^dlf "-0" -print-last-dir ...$args | split row (char nul) | first)
  if ($dir | is-not-empty) { cd $"($dir)/" }
}`,

  pwsh: `function lfcd {
  $file = [IO.Path]::GetTempFileName()
  try {
    & dlf '-0' '-last-dir-path' $file @args
    $dir = [IO.File]::ReadAllText($file).TrimEnd([char]0)
    if ($dir) { Set-Location -LiteralPath $dir }
  } finally { Remove-Item -LiteralPath $file }
}
Register-ArgumentCompleter -Native -CommandName dlf -ScriptBlock {
  param($word)
  if ($word -like '-*') { ${names.map((name) => `'${name}'`).join(", ")} | Where-Object { $_ -like "$word*" } }
}`,

  // The name is read in code page 65001 and stays in a for variable, which cmd does not parse again.
  cmd: `@echo off
rem Save as lfcd.cmd in a folder on PATH.
setlocal DisableDelayedExpansion
set "file=%TEMP%\\lfcd-%RANDOM%%RANDOM%.txt"
call dlf -last-dir-path "%file%" %*
if not exist "%file%" exit /b 1
for /f "tokens=2 delims=:." %%c in ('chcp') do set "page=%%c"
chcp 65001 >nul
for /f "usebackq delims=" %%d in ("%file%") do (
  chcp %page% >nul
  del "%file%"
  endlocal
  cd /d "%%d"
)`.replaceAll("\n", "\r\n"),
};

/** The script for a shell. */
export function shellInit(shell: string): string {
  if (!Object.hasOwn(SCRIPTS, shell)) throw new UsageError(`-init takes one of: ${SHELLS}`);
  return SCRIPTS[shell] + (shell === "cmd" ? "\r\n" : "\n");
}
