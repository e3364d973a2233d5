-- AlterTable
ALTER TABLE "Revision" ADD COLUMN "steps" JSON;

-- Version 0.1.0 stored only the result of an edit, so a step stands for all that differs from the revision before.
UPDATE "Revision" SET "steps" = CASE
    WHEN "origin" <> 'FILES' THEN json_build_array(json_build_object('madeIn', "id", 'sinceId', "parentId"))
    WHEN "filesRevisionId" = "id" THEN '[]'::json
    -- A push that changed nets and was merged with edits: all that it has beyond its files.
    WHEN "changedNetCount" > 0 THEN json_build_array(json_build_object('madeIn', "id", 'sinceId', NULL))
END;

ALTER TABLE "Revision" DROP COLUMN "filesRevisionId";
