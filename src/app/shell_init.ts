// `dlf -init SHELL`: an `lfcd` function and completions. The folder travels with NUL after it, so any name is safe.

import { LEAVE_DELETED_FOLDER } from "../shell/start_script.ts";
import { FLAGS, UsageError } from "./flags.ts";

const flags = Object.entries(FLAGS).map(([name, [value, summary]]) => ({
  name,
  value,
  summary: summary.replace(/\..*/, ""),
}));
const names = flags.map(({ name }) => `-${name}`);
const SHELLS = "bash zsh fish nu pwsh cmd";

const POSIX_LFCD = `_dlf_run() (
  # dlf cannot start in a folder that was deleted.
  ${LEAVE_DELETED_FOLDER.replaceAll("\n", "\n  ").replaceAll(") cd ", ") builtin cd ")}
  command dlf "$@"
)
lfcd() {
  local dir
  # The x keeps a newline at the end of the name from being stripped.
  dir=$(_dlf_run -0 -print-last-dir "$@" | LC_ALL=C tr '\\000' x)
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
    # dlf cannot start in a folder that was deleted.
    if not env pwd -P >/dev/null 2>&1
        set -l up $PWD
        while not test -d $up
            set up (path dirname -- $up)
        end
        cd $up
    end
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
  # dlf cannot start in a folder that was deleted.
  mut up = $env.PWD
  while $up =~ '/' and (try { cd $up; false } catch { true }) { $up = ($up | str replace -r '/[^/]*$' '') }
  if $up == '' { cd / }
  let dir = (^dlf "-0" -print-last-dir ...$args | split row (char nul) | first)
  if ($dir | is-not-empty) { cd $"($dir)/" }
}`,

  pwsh: `function lfcd {
  [CmdletBinding()]
  param([Parameter(ValueFromRemainingArguments)] [string[]] $Words)
  # PowerShell completes a function's flags from its parameters alone, so they exist while it completes.
  dynamicparam {
    if ((Get-PSCallStack).Command -notcontains 'TabExpansion2') { return }
    $flags = [Management.Automation.RuntimeDefinedParameterDictionary]::new()
    foreach ($name in -split '${Object.keys(FLAGS).join(" ")}') {
      $attributes = [Attribute[]] [Parameter]::new()
      if ($name -eq 'init') { $attributes += [ValidateSet]::new([string[]] (-split '${SHELLS}')) }
      $flags[$name] = [Management.Automation.RuntimeDefinedParameter]::new($name, [string], $attributes)
    }
    $flags
  }
  end {
    # dlf cannot start in a folder that was deleted.
    $up = $PWD.ProviderPath
    while ($PWD.Provider.Name -eq 'FileSystem' -and $up -and ![IO.Directory]::Exists($up)) {
      $up = [IO.Path]::GetDirectoryName($up)
    }
    if ($up -and $up -ne $PWD.ProviderPath) { Set-Location -LiteralPath $up }
    $file = [IO.Path]::GetTempFileName()
    try {
      & dlf '-0' '-last-dir-path' $file $Words
      $dir = [IO.File]::ReadAllText($file).TrimEnd([char]0)
      # Outside Windows, PowerShell would read a backslash as a slash, and go to another folder.
      if ($dir.Contains('\\') -and [IO.Path]::DirectorySeparatorChar -eq '/') { throw "PowerShell cannot enter $dir" }
      if ($dir) { Set-Location -LiteralPath $dir }
    } finally { Remove-Item -LiteralPath $file }
  }
}
Register-ArgumentCompleter -Native -CommandName dlf, dlf.exe -ScriptBlock {
  param($word, $command, $cursor)
  $before = $command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | Select-Object -Last 1
  $choices = if ("$before" -in '-init', '--init') { -split '${SHELLS}' } elseif ($word -like '-*') {
    -split '${names.join(" ")}'
  }
  # With no choice, PowerShell completes a path.
  $choices | Where-Object { $_ -and $_.StartsWith($word) }
}`,

  // The name is read in code page 65001. It then stays in variables that cmd does not parse again.
  cmd: `@echo off
rem Save as lfcd.cmd in a folder on PATH.
setlocal DisableDelayedExpansion
set "file=%TEMP%\\lfcd-%RANDOM%%RANDOM%.txt"
dlf -last-dir-path "%file%" %*
if not exist "%file%" exit /b 1
echo.>>"%file%"
for /f "tokens=2 delims=:." %%c in ('chcp') do set "page=%%c"
chcp 65001 >nul
set /p dir=<"%file%"
chcp %page% >nul
del "%file%"
setlocal EnableDelayedExpansion
for /f "delims=" %%d in ("!dir!") do (
  endlocal
  endlocal
  cd /d "%%d"
)`.replaceAll("\n", "\r\n"),
};

/** The script for a shell. */
export function shellInit(shell: string): string {
  if (!Object.hasOwn(SCRIPTS, shell)) throw new UsageError(`-init takes one of: ${SHELLS}`);
  return SCRIPTS[shell] + (shell === "cmd" ? "\r\n" : "\n");
}
