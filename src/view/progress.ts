import type { Task } from "../state/task_services.ts";
import { duration, humanize } from "../text/format.ts";

/** How far a task is: files, bytes, rate and time left, as far as they are known. */
export function progressText({ progress, title }: Task, units: string): string {
  const verb = title.split(" ")[0];
  if (!progress) return `[${verb}]`;
  const { files, totalFiles, bytes, totalBytes, seconds } = progress;
  const size = (amount: number): string => humanize(Math.round(amount), units);
  const parts = [verb, totalFiles > 0 ? `${files}/${totalFiles}` : String(files)];
  if (bytes + totalBytes > 0) parts.push(totalBytes > 0 ? `${size(bytes)}/${size(totalBytes)}` : size(bytes));
  const done = totalBytes > 0 ? bytes / totalBytes : files / totalFiles;
  if (seconds > 0) parts.push(bytes > 0 ? `${size(bytes / seconds)}/s` : `${Math.round(files / seconds)}/s`);
  if (done > 0 && done <= 1) parts.push(`${duration(seconds / done - seconds)} left`);
  return `[${parts.join(" ")}]`;
}
