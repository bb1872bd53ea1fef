export { LessonList } from "./LessonList.tsx";
export { LessonPanel } from "./LessonPanel.tsx";
export { MarkingForm } from "./MarkingForm.tsx";
