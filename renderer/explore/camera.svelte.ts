import { clamp } from '../state/format.js';
import type { Point, Points, Transform } from './scene.js';

const MARGIN_PIXELS = 26;
const MOST_ZOOM = 2000;

/** Which part of the map is in sight. At a zoom of 1 every point is. */
export class Camera {
  width = $state(0);
  height = $state(0);
  zoom = $state(1);
  /** The middle of the screen, as a share of the points' extent from the left and from the top. */
  private centre = $state.raw<Point>([0.5, 0.5]);

  private get spans(): Point {
    return [this.zoom * (this.width - 2 * MARGIN_PIXELS), this.zoom * (this.height - 2 * MARGIN_PIXELS)];
  }

  transform([[left, right], [bottom, top]]: ReturnType<Points['bounds']>[]): Transform {
    const [spanX, spanY] = this.spans;
    const [scaleX, scaleY] = [spanX / (right - left), -spanY / (top - bottom)];
    const shiftX = this.width / 2 - this.centre[0] * spanX - left * scaleX;
    return { scaleX, scaleY, shiftX, shiftY: this.height / 2 - this.centre[1] * spanY - top * scaleY };
  }

  pan(right: number, down: number): void {
    const [spanX, spanY] = this.spans;
    this.centre = [clamp(this.centre[0] - right / spanX, 0, 1), clamp(this.centre[1] - down / spanY, 0, 1)];
  }

  /** Keeps the place under `anchor` where it is. */
  zoomBy(factor: number, [x, y]: Point = [this.width / 2, this.height / 2]): void {
    const zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
    const change = zoom / this.zoom;
    this.zoom = zoom;
    if (zoom === 1) this.reset();
    else this.pan((x - this.width / 2) * (1 - change), (y - this.height / 2) * (1 - change));
  }

  /** Centres a place if it is out of sight. */
  reveal([x, y]: Point): void {
    if (x < 0 || x > this.width || y < 0 || y > this.height) this.pan(this.width / 2 - x, this.height / 2 - y);
  }

  reset(): void {
    [this.zoom, this.centre] = [1, [0.5, 0.5]];
  }
}
