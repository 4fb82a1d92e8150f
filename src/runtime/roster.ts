/** A set in order of joining, whose members keep their own places. Objects come and go too fast to be hashed. */

export class Seat<Member> {
  previous: Seat<Member> = this;
  next: Seat<Member> = this;

  constructor(readonly member: Member) {}

  leave(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
    this.previous = this.next = this;
  }
}

export class Roster<Member> {
  private readonly head = new Seat(undefined as Member);

  get isEmpty(): boolean {
    return this.head.next === this.head;
  }

  add(member: Member): Seat<Member> {
    const { head } = this;
    const seat = new Seat(member);
    seat.previous = head.previous;
    seat.next = head;
    return (head.previous = head.previous.next = seat);
  }

  /** In a new array. */
  get members(): Member[] {
    const members: Member[] = [];
    for (let seat = this.head.next; seat !== this.head; seat = seat.next) members.push(seat.member);
    return members;
  }
}
