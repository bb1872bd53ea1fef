export { LessonList } from "./LessonList.tsx";
export { LessonPanel } from "./LessonPanel.tsx";
