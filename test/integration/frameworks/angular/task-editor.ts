import { ChangeDetectionStrategy, Component, computed, signal } from "@angular/core";
import { FormsModule } from "@angular/forms";
import { connectEngine } from "writeback";
import { engine } from "writeback/angular";
import { addTask, board, history, removeTask } from "../board.js";

connectEngine(engine);

@Component({
  selector: "task-editor",
  imports: [FormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul>
      @for (task of board.tasks; track task.id) {
        <li [attr.aria-current]="task === selected()">
          <input type="checkbox" aria-label="Done" [(ngModel)]="task.done" />
          <button (click)="picked.set(task)">{{ task.title }}</button>
        </li>
      }
    </ul>
    @if (selected(); as task) {
      <p>
        <input aria-label="Title" [(ngModel)]="task.title" />
        <button (click)="remove(task)">Remove</button>
      </p>
    }
    <button (click)="picked.set(add())">Add</button>
    <button (click)="board.tasks.reverse()">Reverse</button>
    <button (click)="cancel()">Cancel</button>
  `,
})
export class TaskEditor {
  readonly board = board;
  readonly picked = signal<object | null>(null);
  readonly selected = computed(() => board.tasks.find((task) => task === this.picked()));
  readonly add = addTask;
  readonly remove = removeTask;
  readonly cancel = history.cancel;
}
