const tasks: (() => void)[] = [];

/** Runs `task` when the code that is running now has returned to the event loop. One promise serves all the tasks. */
export function afterJob(task: () => void): void {
  if (tasks.length === 0) void Promise.resolve().then(runTasks);
  tasks.push(task);
}

function runTasks(): void {
  for (const task of tasks.splice(0)) {
    try {
      task();
    } catch (error) {
      // No caller is left to throw to, and a later task may have edits to send.
      console.error(error);
    }
  }
}
