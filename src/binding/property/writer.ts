import type { Place } from "../../reference/diagnostics/format.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { batch } from "../../reference/write/batch.js";
import { writing } from "../../reference/write/writing.js";
import { privateCopy } from "../../valuetype/types/conversion.js";
import { Effect } from "../graph/effect.js";
import { report } from "../graph/report.js";
import { type Task, writers } from "../graph/scheduler.js";
import { type Indexed, WriterIndex } from "./writer-index.js";

// A binding on a place with no cell of its own: a property of a wrapped host, or a member of a value.
// The host cannot ask for the value, so such a binding runs eagerly and writes its result.

/** Where a binding writes: `key` of `node`, or else the whole value of `root`. */
export interface Destination {
  readonly root: HostRoot;
  readonly node?: ReferenceObject;
  readonly key?: unknown;
  write(value: unknown): void;
}

/** Each write copies the list around it, so from this many bindings on members in a row, they share one batch. */
const MIN_GROUP = 32;

function placeOf({ root, node, key }: Destination): Place {
  return node === undefined ? root.place() : node.place(key);
}

function canJoinGroup(task: Task | undefined): boolean {
  return task instanceof Writer && task.node !== undefined && !task.mustRunAlone;
}

export class Writer extends Effect<unknown> implements Indexed {
  readonly node: ReferenceObject | undefined;
  readonly key: unknown;
  isDelivering = false;
  /** The batch of its group was refused, so its next write is tried on its own. */
  mustRunAlone = false;

  constructor(
    private readonly destination: Destination,
    readonly binding: () => unknown,
  ) {
    const { root, node, key } = destination;
    const type = node === undefined ? root.type : node.type?.part?.(key);
    super({
      queue: writers,
      place: () => placeOf(destination),
      // Copying here makes the binding depend on all of any reference that it returns.
      read: () => privateCopy(binding(), type),
      act: (value) => this.deliver(value),
    });
    this.node = node;
    this.key = key;
  }

  override isBinding(): boolean {
    return true;
  }

  /** Takes the place over from any binding that overlaps it, and runs as soon as no batch is open. */
  start(): void {
    const { root } = this.destination;
    writing(() => {
      const index = WriterIndex.of(root);
      root.endBindings(placeOf(this.destination));
      index.add(this);
      this.schedule();
    });
  }

  override stop(): void {
    WriterIndex.of(this.destination.root).delete(this);
    super.stop();
  }

  private deliver(value: unknown): void {
    const { node, destination } = this;
    const wasRemoved = node !== undefined && (node.root !== destination.root || node.isDropped);
    if (wasRemoved) return this.stop();
    this.isDelivering = true;
    destination.write(value);
  }

  override run(): void {
    const startsGroup = canJoinGroup(this) && canJoinGroup(writers.peek(MIN_GROUP - 2));
    if (startsGroup) return this.runGroup();
    this.mustRunAlone = false;
    try {
      super.run();
    } finally {
      this.isDelivering = false;
    }
  }

  /** Runs this binding, and those that follow it in the queue, in one batch. */
  private runGroup(): void {
    const group = new Set<Writer>();
    try {
      batch(() => {
        this.runIn(group);
        while (canJoinGroup(writers.peek(0))) (writers.take() as Writer).runIn(group);
      });
    } catch (error) {
      report(error, undefined);
      // The host may object to one result only, and the others must still land.
      for (const writer of group) writer.retryAlone();
    } finally {
      for (const writer of group) writer.isDelivering = false;
    }
  }

  private runIn(group: Set<Writer>): void {
    group.add(this);
    super.run();
  }

  retryAlone(): void {
    if (!this.isDelivering) return;
    this.mustRunAlone = true;
    this.schedule();
  }
}
